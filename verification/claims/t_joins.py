"""§5."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import permutations

import lp_models
import reference
from lp_models.core.solvers import Solver
from lp_models.packings.joins import Joins
from reference.records.graph import Graph
from reference.records.instances import PackingInstance, reduced
from reference.records.numbers import Exact, ratio
from reference.t_joins.guidance import any_join
from reference.t_joins.uncrossing import algorithm_4, crosses, without_first_node
from verification.claims import witnesses
from verification.claims.claim import STEP_LIMIT, Claim, Growth, Scope, Statement, at_most, equal
from verification.conjectures.conjecture import Trial
from verification.enumeration import t_joins as enumeration
from verification.enumeration.subsets import subsets

Side = frozenset[int]

#: So many T-joins of an instance are tried, spread evenly over all of them.
JOINS = 12

SMALL = Scope(
    "t-join-packing",
    families=("random", "regular", "near-regular", "zeros", "parallel", "tiny"),
    sizes=(3, 4, 6),
)
TIED = SMALL.but(families=("necklace", "regular", "odd-cycles", "tiny"), sizes=(3, 4, 5), share=0.6)
ALL = Scope("t-join-packing", sizes=(5, 8, 14))


def _joins(G: PackingInstance) -> list[tuple[int, ...]]:
    """T-joins among the edges of positive capacity, which are all that the thesis's graphs have."""
    joins = [tuple(sorted(key[1])) for key in Joins(G, Solver()).listing() or ()]
    joins = [U for U in joins if all(G.capacity[e] for e in U)]
    return joins[:: len(joins) // JOINS + 1]


def _minimum_cuts(G: PackingInstance) -> list[Side]:
    """By the side without the first node, the smallest first."""
    least = enumeration.min_t_cut(G)
    return [side for capacity, side in enumeration.t_cuts(G) if capacity == least]


def _both_sides(G: PackingInstance, sides: list[Side]) -> list[Side]:
    return sides + [frozenset(range(G.n)) - side for side in sides]


def _blockers(trial: Trial) -> Iterator[tuple[Exact | None, Exact | None]]:
    G = trial.instance
    yield lp_models.min_t_cut(trial.graph).value, enumeration.min_t_cut(G)
    cost = "capacity" if G.m else None
    yield (
        lp_models.min_t_join(trial.graph, cost=cost).value,
        enumeration.min_t_join(replace(G, cost=G.capacity)),
    )


def _separating_cuts(G: PackingInstance) -> list[Side]:
    """The minimum cuts among those with a terminal on each side."""
    sides = (S for S in subsets(range(1, G.n)) if G.terminals & S and G.terminals - S)
    capacity = {S: sum(G.capacity[e] for e in G.boundary(S)) for S in sides}
    least = min(capacity.values())
    return [S for S in capacity if capacity[S] == least]


def _padberg_rao(G: PackingInstance, S: Side) -> bool:
    best = _both_sides(G, _minimum_cuts(G))
    return S in best if G.is_odd(S) else any(A <= S or not A & S for A in best)


def _stuck_joins(trial: Trial) -> Iterator[tuple[int]]:
    G = trial.instance
    for U in _joins(G):
        if enumeration.step_length(G, U) == 0:
            yield (max(len(G.boundary(S, U)) for S in _minimum_cuts(G)),)


def _crossed_joins(trial: Trial, minimum: bool) -> Iterator[tuple[Exact, int]]:
    G = trial.instance
    cuts = _minimum_cuts(G) if minimum else [side for _, side in enumeration.t_cuts(G)]
    return ((enumeration.step_length(G, U), 0) for U in _joins(G) if any(len(G.boundary(S, U)) > 1 for S in cuts))


def _minimal_cuts(G: PackingInstance) -> list[Side]:
    edges = {side: set(G.boundary(side)) for _, side in enumeration.t_cuts(G)}
    return [side for side in edges if not any(other < edges[side] for other in edges.values())]


def _corners(trial: Trial, odd: bool, minimum: bool) -> Iterator[tuple[int, int]]:
    """The hypothesis of Lemma 5.3 (``odd``) or 5.4, and how often U crosses A and B."""
    G = trial.instance
    if G.n > 7 and not minimum:
        return
    sides, joins = _both_sides(G, (_minimum_cuts if minimum else _minimal_cuts)(G)), _joins(G)
    for A, B in permutations(sides, 2) if joins else ():
        if crosses(G, A, B) and G.is_odd(A & B) == odd:
            corners = (A & B, A | B) if odd else (A - B, B - A)
            for U in (U for U in joins if all(len(G.boundary(corner, U)) == 1 for corner in corners)):
                yield len(G.boundary(A, U)), len(G.boundary(B, U))


def _corner_claim(number: str, odd: bool, corners: str) -> Claim:
    wording = (
        f"If minimal T-cuts A and B cross with |A ∩ B ∩ T| {'odd' if odd else 'even'}, "
        f"and U crosses {corners} once each, it crosses A and B once each."
    )

    def once(first: int, second: int) -> bool:
        return first == second == 1

    return Claim(
        f"lemma-{number}",
        TIED,
        Statement(wording, lambda t: _corners(t, odd, False), once),
        Statement(
            "It does if they are minimum T-cuts, and not merely minimal.",
            lambda t: _corners(t, odd, True),
            once,
        ),
        lambda: [
            _unit([0, 3], [(0, 1), (1, 2), (2, 3), (0, 2), (1, 3)]),
            _unit([0, 2], [(0, 1), (1, 2), (2, 3), (0, 3)]),
        ],
    )


def _crossing_cuts(trial: Trial) -> Iterator[tuple[PackingInstance, Side, Side, tuple[int, ...]]]:
    G = trial.instance
    pairs = [(A, S) for A, S in permutations(_both_sides(G, _minimum_cuts(G)), 2) if crosses(G, A, S)]
    for U in _joins(G):
        yield from ((G, A, S, U) for A, S in pairs if len(G.boundary(A, U)) == 1 < len(G.boundary(S, U)))


def _printed_algorithm_4(G: PackingInstance, A: Side, S: Side, U: Sequence[int]) -> Side:
    """One pass of the loop's body. Wherever A − S is crossed once, its last assignment is S := A − A."""
    if G.is_odd(A & S):
        return A | S if len(G.boundary(A | S, U)) > 1 else A & S
    return A - S if len(G.boundary(A - S, U)) > 1 else A - A


def _uncrossed(G: PackingInstance, A: Side, S: Side, U: Sequence[int]) -> bool:
    return without_first_node(G, S) in _minimum_cuts(G) and len(G.boundary(S, U)) > 1 and not crosses(G, A, S)


def _last_cut(G: PackingInstance, U: Sequence[int]) -> tuple[Exact, Side]:
    """α_U, and the cut that the printed Algorithm 6 returns if ties go to the smallest side."""
    alpha = enumeration.step_length(G, U)
    return alpha, _minimum_cuts(replace(G, capacity=tuple(reduced(G.capacity, U, alpha))))[0]


def _limiting_cuts(trial: Trial, repaired: bool) -> Iterator[tuple[int, int]]:
    G = trial.instance
    for U in _joins(G):
        alpha, side = _last_cut(G, U)
        if alpha < min(G.capacity[e] for e in U):
            side = G.numbered(reference.t_join_step(trial.graph, None, U).dual.side or ()) if repaired else side
            yield 3, len(G.boundary(side, U))


def _printed_algorithm_5(trial: Trial) -> int:
    """The iterations, if Φ gets the last cut of Algorithm 6."""
    G = trial.instance
    family: list[Side] = []
    value = enumeration.min_t_cut(G)
    for count in range(STEP_LIMIT):
        if not value:
            return count
        U = any_join(G, G.capacity, family)
        alpha, S = _last_cut(G, U)
        if alpha < min(G.capacity[e] for e in U) and S not in family:
            family.append(algorithm_4(G, family, S, U)[0])
        G, value = replace(G, capacity=tuple(reduced(G.capacity, U, alpha))), ratio(value - alpha)
    return STEP_LIMIT


def _iterations(trial: Trial) -> list[tuple[int, int]]:
    return [
        (len(trial.solve(method).trace), trial.instance.m + 2 * trial.instance.n - 1)
        for method in ("barahona", "guided")
    ]


def _newton_steps(trial: Trial) -> Iterator[tuple[int, int]]:
    for U in _joins(trial.instance):
        yield len(reference.t_join_step(trial.graph, None, U).trace), len(U)


def _unit(terminals: Iterable[int], edges: Sequence[tuple[int, int]], doubled: Sequence[tuple[int, int]] = ()) -> Graph:
    return witnesses.with_terminals(terminals, [(u, v, 1 + ((u, v) in doubled)) for u, v in edges])


CLAIMS = [
    Claim(
        "theorem-5.1",
        SMALL.but(share=0.3),
        equal(
            "T-cuts and T-joins block each other: covering either fractionally costs as much as the best of the other.",
            _blockers,
        ),
    ),
    Claim(
        "lemma-5.1",
        SMALL,
        Statement(
            "A minimum cut between terminals is a minimum T-cut if it is odd, and else has one inside a side.",
            lambda t: ((t.instance, S) for S in _separating_cuts(t.instance)),
            _padberg_rao,
        ),
    ),
    Claim(
        "algorithm-3",
        SMALL.but(problem="min-t-cut"),
        Statement(
            "Algorithm 3 returns a cut, which as printed it does only if its first cut is odd.",
            lambda t: [(t.solve("contraction").trace[0].odd,)],
            bool,
        ),
        equal(
            "Returning the lesser result of the recursion gives a minimum T-cut.",
            lambda t: [(t.solve("contraction").value, enumeration.min_t_cut(t.instance))],
        ),
        lambda: [_unit(range(4), [(0, 1), (1, 2), (2, 3)], doubled=[(0, 1), (2, 3)])],
    ),
    Claim(
        "lemma-5.2",
        SMALL,
        Statement(
            "If α_U = 0, U crosses some minimum T-cut more than once. Tight: none more than three times.",
            _stuck_joins,
            lambda k: k > 1,
            lambda k: k == 3,
        ),
    ),
    Claim(
        "lemma-5.2-converse",
        SMALL,
        equal("If U crosses a T-cut more than once, α_U = 0.", lambda t: _crossed_joins(t, False)),
        equal("It is 0 if U crosses a minimum T-cut more than once.", lambda t: _crossed_joins(t, True)),
        lambda: [_unit([0, 3], [(0, 1), (1, 2), (2, 3)])],
    ),
    _corner_claim("5.3", True, "A ∩ B and A ∪ B"),
    _corner_claim("5.4", False, "A − B and B − A"),
    Claim(
        "algorithm-4",
        TIED,
        Statement(
            "Algorithm 4 turns S into a minimum T-cut that U crosses more than once and that does not cross A.",
            _crossing_cuts,
            lambda G, A, S, U: _uncrossed(G, A, _printed_algorithm_4(G, A, S, U), U),
        ),
        Statement(
            "It does if its last case takes S − A.",
            _crossing_cuts,
            lambda G, A, S, U: _uncrossed(G, A, algorithm_4(G, [A], S, U)[0], U),
        ),
        lambda: [witnesses.crossing_t_cuts()],
    ),
    Claim(
        "algorithm-5-termination",
        SMALL.but(families=("random", "near-regular", "odd-cycles", "regular"), sizes=(5, 7)),
        Statement(
            "Algorithm 5 ends, whichever minimum T-cut Algorithm 6 finds last.",
            lambda t: [(_printed_algorithm_5(t),)],
            lambda n: n < STEP_LIMIT,
        ),
        at_most("With the cut that set α_U it ends, within m + 2n − 1 iterations.", _iterations),
        lambda: [_unit([1, 2, 3, 4], [(0, 2), (1, 3), (0, 1), (2, 3), (3, 4), (0, 4)])],
    ),
    Claim(
        "algorithm-5-iterations",
        ALL,
        at_most("The repaired Algorithm 5 takes at most m + 2n − 1 iterations.", _iterations),
    ),
    Claim(
        "algorithm-5-acyclic",
        SMALL,
        at_most(
            "A T-join of line 2 has at most n − 1 edges. While Φ is empty, that is any T-join.",
            lambda t: ((len(U), t.instance.n - 1) for U in _joins(t.instance)),
        ),
        at_most(
            "One with the fewest edges among the cheapest has.",
            lambda t: ((len(step.edges), t.instance.n - 1) for step in t.solve("barahona").trace),
        ),
        lambda: [_unit([2, 3], [(0, 3), (0, 2), (1, 2), (2, 3), (1, 3)])],
    ),
    Claim(
        "algorithm-5-time",
        ALL.but(families=("near-regular", "random", "odd-cycles"), sizes=(8, 16, 32), share=0.2),
        Growth(
            "Algorithm 5 takes O(n⁶) time, that is, O(n³) minimum cuts.",
            lambda t: t.solve("barahona").trace.counts["minimum cuts"],
            "n³",
            lambda t: t.instance.n**3,
        ),
    ),
    Claim(
        "algorithm-6-last-cut",
        SMALL.but(share=0.5),
        at_most(
            "If α_U < μ(U), U crosses the last cut of Algorithm 6 at least three times.",
            lambda t: _limiting_cuts(t, False),
        ),
        at_most("It crosses the cut that set α_U at least three times.", lambda t: _limiting_cuts(t, True)),
        lambda: [_unit(range(4), [(1, 3), (1, 2), (0, 2), (2, 3), (0, 3)])],
    ),
    Claim(
        "algorithm-6-iterations",
        SMALL.but(share=0.5),
        at_most("Algorithm 6 takes at most |U| iterations.", _newton_steps),
    ),
]
