"""§6."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

import reference
from lp_models.packings.perfect_matchings import PerfectMatchings
from reference.records.instances import PackingInstance, reduced
from reference.records.numbers import Exact, ratio
from verification.claims import witnesses
from verification.claims.claim import STEP_LIMIT, Claim, Growth, Scope, Statement, at_most, equal, has_mean
from verification.conjectures.conjecture import Trial
from verification.enumeration import matchings as enumeration
from verification.generators.matchings import BIPARTITE

SMALL = Scope("matching-packing", families=BIPARTITE, sizes=(2, 3, 5), share=0.8)
TIED = SMALL.but(families=("doubly-stochastic", "tight-cuts", "no-matching", "disconnected"), sizes=(3, 5), share=0.4)
STEPS = SMALL.but(families=("bottleneck", "tight-cuts", "random"), sizes=(3, 5), share=0.3)
LARGER = SMALL.but(families=("tight-cuts", "doubly-stochastic", "random", "bottleneck"), sizes=(7, 12, 20))

#: So many perfect matchings of an instance are tried, and four times as many of its optimal cuts.
MOST = 16


class DirectedCut(NamedTuple):
    side: frozenset[int]
    k: int
    edges: frozenset[int]
    capacity: Exact


@lru_cache(maxsize=4)
def _cuts(G: PackingInstance) -> dict[frozenset[int], DirectedCut]:
    """All of them, the smallest side first."""
    cuts = enumeration.directed_cuts(G)
    return {Z: DirectedCut(Z, k, frozenset(out), sum(G.capacity[e] for e in out)) for Z, k, out in cuts}


def _matchings(G: PackingInstance) -> list[frozenset[int]]:
    """Among the edges of positive capacity."""
    return [key[1] for key in PerfectMatchings(G).listing() or () if all(G.capacity[e] for e in key[1])][:MOST]


def _optimal(G: PackingInstance) -> tuple[Exact, list[DirectedCut]]:
    value = min(Fraction(Z.capacity, Z.k) for Z in _cuts(G).values() if Z.k > 0)
    return value, [Z for Z in _cuts(G).values() if has_mean(value, Z.capacity, Z.k)]


def _is_square(G: PackingInstance) -> bool:
    return 2 * len(G.left or ()) == G.n


def _printed_algorithm_7(trial: Trial) -> tuple[Exact, DirectedCut]:
    """α and the last cut. S is the smaller side, which the thesis does not rule out."""
    G = trial.instance
    G = G if _is_square(G) else replace(G, left=frozenset(range(G.n)) - G.left)
    alpha = _cuts(G)[frozenset([min(G.left)])].capacity
    while (Z := min(_cuts(G).values(), key=lambda Z: Z.capacity - alpha * Z.k)).capacity < alpha * Z.k:
        alpha = ratio(Z.capacity, Z.k)
    return alpha, Z


def _our_cut(trial: Trial) -> DirectedCut:
    return _cuts(trial.instance)[trial.instance.numbered(trial.result.dual.side)]


def _returned_cut(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact, int]]:
    if _is_square(trial.instance):
        alpha, last = _printed_algorithm_7(trial)
        yield alpha, *((Z := _our_cut(trial) if repaired else last).capacity, Z.k)


def _dual_solution(trial: Trial, repaired: bool) -> Iterator[tuple[object, object]]:
    """The edges from X to T − Z, weighted 1/k(Z), give every matching at least 1 and cost the optimum."""
    G, Z = trial.instance, _our_cut(trial)
    L = _cuts(G)[Z.side if repaired else Z.side | G.left].edges
    yield ratio(sum(G.capacity[e] for e in L), Z.k), trial.result.value
    yield all(len(M & L) >= Z.k for M in _matchings(G)), True


def _pairs(trial: Trial, positive: bool = False) -> Iterator[tuple[DirectedCut, ...]]:
    """Two optimal cuts, their intersection and their union."""
    G = trial.instance
    value, optimal = _optimal(G)
    if _is_square(G) and (value or not positive):
        for X, Y in combinations(optimal[: 4 * MOST], 2):
            yield X, Y, _cuts(G)[X.side & Y.side], _cuts(G)[X.side | Y.side]


def _is_tight(trial: Trial, Z: DirectedCut) -> bool:
    packing = trial.result.primal.packing if trial.result.primal else ()
    return Z.k >= 0 and all(len(Z.edges.intersection(M.edges)) == Z.k for M in packing)


def _corners_tight(trial: Trial, positive: bool) -> Iterator[tuple[bool]]:
    return ((_is_tight(trial, Z),) for _, _, *corners in _pairs(trial, positive) for Z in corners)


def _ratios(trial: Trial) -> Iterator[tuple[Exact, Exact]]:
    """Numbers that meet the hypothesis of Statement 6.2, made from the first capacities."""
    k1, k2, mean, split, *_ = (u + 1 for u in (*trial.instance.capacity, 1, 2, 3, 4))
    k3 = ratio(k1 + k2, 1 + split)
    for share, loss in product((Fraction(1, d) for d in (1, 3, 1 + split, 100)), (Fraction(1), Fraction(9, 10))):
        total = mean * (k1 + k2) * loss
        yield min(ratio(share * total, k3), ratio((1 - share) * total, k1 + k2 - k3)), mean


def _implied(trial: Trial) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    for (X, Y, *corners), M in product(_pairs(trial), _matchings(trial.instance)):
        if all(len(M & Z.edges) == Z.k for Z in corners):
            yield (len(M & X.edges), len(M & Y.edges)), (X.k, Y.k)


def _less(G: PackingInstance, edges: Sequence[int] | frozenset[int], alpha: Exact) -> PackingInstance:
    return replace(G, capacity=tuple(reduced(G.capacity, edges, alpha)))


def _after_line_8(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact]]:
    """The printed line has no α_Z. Its nearest reading takes α_M off the edges of δ(Z)."""
    G = trial.instance
    for step in trial.solve("tight-cuts").trace:
        if step.cut is not None:
            edges = step.edges if repaired else [e for e in _cuts(G)[G.numbered(step.cut)].edges if G.capacity[e]]
            yield _optimal(_less(G, edges, step.alpha))[0], step.remaining - step.alpha
        G = _less(G, step.edges, step.alpha)


def _printed_algorithm_9(G: PackingInstance, M: frozenset[int]) -> Exact | None:
    value, alpha = _optimal(G)[0], min(G.capacity[e] for e in M)
    for _ in range(STEP_LIMIT):
        rest, (Z, *_) = _optimal(_less(G, M, alpha))
        if rest == value - alpha:
            return alpha
        if rest > value - alpha or len(M & Z.edges) == 1:
            break
        if (
            not 0
            <= (alpha := ratio(_cuts(G)[Z.side].capacity - value, len(M & Z.edges) - 1))
            <= min(G.capacity[e] for e in M)
        ):
            break
    return None


def _step_lengths(trial: Trial, repaired: bool) -> Iterator[tuple[Exact | None, Exact]]:
    G = trial.instance
    for M in _matchings(G):
        found = reference.matching_step(trial.graph, M).value if repaired else _printed_algorithm_9(G, M)
        yield found, enumeration.step_length(G, sorted(M))


def _limiting_cuts(trial: Trial, repaired: bool) -> Iterator[tuple[int, int]]:
    G = trial.instance
    for M in _matchings(G):
        if (step := reference.matching_step(trial.graph, M)).dual.side is not None:
            Z = _cuts(G)[G.numbered(step.dual.side)] if repaired else _optimal(_less(G, M, step.value or 0))[1][0]
            yield Z.k + 1, len(M & Z.edges)


def _family_sizes(trial: Trial) -> Iterator[tuple[int, int]]:
    steps = trial.solve("tight-cuts").trace
    return ((len(a.family) + 1, len(b.family)) for a, b in pairwise(steps) if b.cut is not None)


def _usable_edges(trial: Trial) -> Iterator[tuple[int, int]]:
    """A matching has exactly k(Z) edges in δ(Z) if, and only if, it has none from S − Z to Z ∩ T."""
    G = trial.instance
    arcs = [(u, v) if u in G.left else (v, u) for u, v in zip(G.tails, G.heads, strict=True)]
    usable = [sum(map(bool, G.capacity))]
    for step in trial.solve("tight-cuts").trace:
        G, sides = _less(G, step.edges, step.alpha), list(map(G.numbered, step.family))
        usable.append(
            sum(
                bool(u) and not any(t in Z and s not in Z for Z in sides)
                for (s, t), u in zip(arcs, G.capacity, strict=True)
            )
        )
    return ((after, before - 1) for before, after in pairwise(usable))


_NO_MATCHING = [[1, 0, 0, 0]] * 4

CLAIMS = [
    Claim(
        "algorithm-7-sides",
        SMALL,
        equal(
            "Algorithm 7 returns the packing value.",
            lambda t: [(_printed_algorithm_7(t)[0], _optimal(t.instance)[0])] * (len(t.instance.left) < t.instance.n),
        ),
        equal(
            "It does if unequal sides are answered with 0.",
            lambda t: [(t.result.value, _optimal(t.instance)[0])],
        ),
        lambda: [witnesses.matrix([[1, 1]])],
    ),
    Claim(
        "algorithm-7-last-cut",
        SMALL,
        Statement(
            "The last cut of Algorithm 7 has u(δ(Z))/k(Z) equal to the value.",
            lambda t: _returned_cut(t, False),
            has_mean,
        ),
        Statement(
            "The cut that gave the last α has, or else the starting node's.",
            lambda t: _returned_cut(t, True),
            has_mean,
        ),
    ),
    Claim(
        "algorithm-7-iterations",
        LARGER.but(problem="matching-packing-value"),
        at_most(
            "Algorithm 7 updates α at most |S| times.",
            lambda t: [(len(t.result.trace) - 1, len(t.instance.left))],
        ),
    ),
    Claim(
        "lemma-6.1",
        SMALL,
        at_most(
            "For X ⊆ S and a smaller Y ⊆ T, a perfect matching has at least |X| − |Y| edges from X to T − Y.",
            lambda t: (
                (Z.k, len(M & Z.edges)) for M in _matchings(t.instance) for Z in _cuts(t.instance).values() if Z.k > 0
            ),
        ),
    ),
    Claim(
        "lemma-6.2",
        SMALL,
        equal(
            "With X = Z ∪ S, as in the proof, 1/k(Z) on the edges from X to T − Z is an optimal dual solution.",
            lambda t: _dual_solution(t, False),
        ),
        equal("It is with X = Z ∩ S, which is the lemma as stated.", lambda t: _dual_solution(t, True)),
    ),
    Claim(
        "statement-6.1",
        TIED,
        equal(
            "k is modular.",
            lambda t: (
                (X.k + Y.k, _cuts(t.instance)[X.side & Y.side].k + _cuts(t.instance)[X.side | Y.side].k)
                for X, Y in combinations(list(_cuts(t.instance).values())[::5], 2)
            ),
        ),
    ),
    Claim(
        "statement-6.2",
        SMALL,
        at_most(
            "If d₁/k₁ = d₂/k₂, d₃ + d₄ ≤ d₁ + d₂ and k₃ + k₄ = k₁ + k₂, then d₃/k₃ or d₄/k₄ is at most d₁/k₁.",
            _ratios,
        ),
    ),
    Claim(
        "lemma-6.3",
        TIED,
        at_most(
            "The intersection and the union of two optimal cuts have k ≥ 0.",
            lambda t: ((0, Z.k) for _, _, *both in _pairs(t) for Z in both),
        ),
        at_most(
            "They do if the optimum is positive.",
            lambda t: ((0, Z.k) for _, _, *both in _pairs(t, True) for Z in both),
        ),
        lambda: [witnesses.matrix(_NO_MATCHING)],
    ),
    Claim(
        "lemma-6.4",
        TIED,
        Statement(
            "If both have k ≥ 0, one of them is optimal. Tight: only one is.",
            lambda t: (
                (sum(has_mean(ratio(X.capacity, X.k), Z.capacity, Z.k) for Z in both),)
                for X, _, *both in _pairs(t)
                if min(Z.k for Z in both) >= 0
            ),
            lambda optimal: optimal >= 1,
            lambda optimal: optimal == 1,
        ),
    ),
    Claim(
        "lemma-6.5",
        TIED,
        Statement(
            "The intersection and the union of two optimal cuts are tight, which includes k ≥ 0.",
            lambda t: _corners_tight(t, False),
            bool,
        ),
        Statement("They are if the optimum is positive.", lambda t: _corners_tight(t, True), bool),
        lambda: [witnesses.matrix(_NO_MATCHING)],
    ),
    Claim(
        "theorem-6.1",
        TIED,
        equal(
            "A perfect matching with k edges in the intersection and the union of two optimal cuts has k in each.",
            _implied,
        ),
    ),
    Claim(
        "algorithm-8-line-8",
        STEPS,
        equal(
            "Taking the step's weight off δ(Z) lowers the packing value by that weight.",
            lambda t: _after_line_8(t, False),
        ),
        equal("Taking it off M does.", lambda t: _after_line_8(t, True)),
        lambda: [witnesses.short_step()],
    ),
    Claim(
        "algorithm-8-family",
        LARGER.but(share=2),
        at_most("Each new cut leaves the uncrossed family larger than it was.", _family_sizes),
        at_most(
            "Each iteration uses up an edge, or bars one that enters a cut of the family, so there are at most m.",
            _usable_edges,
        ),
        lambda: [witnesses.family_that_does_not_grow()],
    ),
    Claim(
        "algorithm-8-iterations",
        LARGER,
        at_most(
            "Algorithm 8 takes at most m + 2n − 1 iterations.",
            lambda t: [(len(t.solve("tight-cuts").trace), t.instance.m + 2 * t.instance.n - 1)],
        ),
    ),
    Claim(
        "algorithm-9-line-6",
        STEPS.but(families=("random", "tight-cuts"), share=0.2),
        equal("Solving λ − α = u(Z) − |M ∩ δ(Z)|·α in line 6 leads to α_M.", lambda t: _step_lengths(t, False)),
        equal("Solving k(Z)·(λ − α) = u(Z) − |M ∩ δ(Z)|·α does.", lambda t: _step_lengths(t, True)),
        lambda: [witnesses.matrix([[3, 1, 2, 0], [0, 2, 2, 2], [3, 3, 3, 2], [1, 3, 0, 3]])],
    ),
    Claim(
        "algorithm-9-last-cut",
        STEPS,
        at_most(
            "If α_M < μ(M), M has more than k(Z) edges in the last cut of Algorithm 9.",
            lambda t: _limiting_cuts(t, False),
        ),
        at_most("It has in the cut that set α_M.", lambda t: _limiting_cuts(t, True)),
        lambda: [witnesses.matrix([[1, 1, 0], [0, 1, 1], [1, 1, 1]])],
    ),
    Claim(
        "theorem-6.2",
        LARGER.but(sizes=(8, 16, 32, 64), share=0.3),
        Growth(
            "Algorithm 8 takes O(n⁷) time, that is, O(n⁴) minimum cuts.",
            lambda t: t.solve("tight-cuts").trace.counts["minimum cuts"],
            "n⁴",
            lambda t: t.instance.n**4,
        ),
    ),
]
