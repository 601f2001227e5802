"""§3."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import networkx as nx

import lp_models
import reference
from lp_models.flows.arcs import reciprocal_weights
from lp_models.flows.max_mean_cut import shifted_demands
from reference.flows.max_mean_cut import algorithm_1
from reference.flows.network import Network
from reference.kernels.plain_network import plain_network
from reference.records.numbers import Exact
from reference.records.parametric import Curve
from verification.claims import radzik, witnesses
from verification.claims.claim import STEP_LIMIT, Claim, Growth, Scope, Statement, at_most, equal, has_mean
from verification.claims.radzik import log_n
from verification.conjectures.conjecture import Trial
from verification.enumeration.balanced_flow import half_planes
from verification.enumeration.half_planes import least, least_at
from verification.enumeration.subsets import subsets

_UNIT: dict[str, Any] = {"weight": None, "capacity": None}
UNIFORM = Scope("balanced-flow", _UNIT)
AT_Y = Scope("max-mean-cut", _UNIT)
CURVED = UNIFORM.but(families=("kink", "parallel", "not-strongly-connected", "ties"), sizes=(6, 12, 24))
GROWING = CURVED.but(sizes=(8, 32, 128, 512), share=0.3)
WEIGHTED = Scope("max-mean-cut", {"capacity": None}, ("weighted", "huge", "everything"))


@lru_cache(maxsize=1)
def _curve(trial: Trial) -> Curve:
    return reference.balanced_flow_curve(trial.graph, **trial.options)


def _far_end(trial: Trial) -> Exact:
    curve = _curve(trial)
    return curve.points[-1][0] + (curve.wall is None)


def _runs(trial: Trial) -> list[list[radzik.Iterate]]:
    """From y = 0, as in §4.3, and from the right, as in §3.3."""
    starts = (0, _far_end(trial)) if trial.result.status == "optimal" else ()
    solve = partial(reference.balanced_flow, trial.graph, method="root-finding", **trial.options)
    return [radzik.iterates(solve(start=start)) for start in starts]


def _spreads(trial: Trial, weighted: bool) -> Iterator[tuple[Exact | None, Exact]]:
    if all(trial.instance.weight) and (result := trial.result).primal:
        values = [x * (c if weighted else 1) for c, x in zip(trial.instance.weight, result.primal.flow, strict=True)]
        yield result.value, max(values, default=0) - min(values, default=0)


def _cuts(trial: Trial) -> list[tuple[Exact, Exact]]:
    """For every node set X, the smallest first: b(X) − k(X)·y, and u(ρ(X))."""
    G = trial.instance
    need, arcs = shifted_demands(G, G.y), list(zip(G.tails, G.heads, reciprocal_weights(G), strict=True))
    return [
        (sum(need[v] for v in X), sum(u for tail, head, u in arcs if head in X and tail not in X))
        for X in subsets(range(G.n))
    ]


def _printed_algorithm_1(trial: Trial) -> tuple[Exact, tuple[Exact, Exact]] | None:
    """λ and the last cut, with ties going to the smallest set; ``None`` if line 5 divides by zero."""
    cuts, spread = _cuts(trial), Fraction(0)
    while True:
        need, entering = cut = max(cuts, key=lambda cut: cut[0] - spread * cut[1])
        if need <= spread * entering:
            return spread, cut
        if not entering:
            return None
        spread = Fraction(need, entering)


def _balanced(trial: Trial) -> bool:
    return not sum(trial.instance.demand)


def _returned_cut(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact, Exact]]:
    if _balanced(trial) and (printed := _printed_algorithm_1(trial)) and printed[0]:
        side = trial.instance.numbered(trial.result.primal.side) if trial.result.primal else frozenset()
        by_side = dict(zip(subsets(range(trial.instance.n)), _cuts(trial), strict=True))
        yield printed[0], *(by_side[side] if repaired else printed[1])


def _printed_bracket(trial: Trial) -> Iterator[tuple[Exact, Exact]]:
    if trial.result.status == "optimal":
        flow = getattr(reference.max_mean_cut(trial.graph, 0, **_UNIT).primal, "flow", ())
        first_minimiser = min(_curve(trial).points, key=lambda point: point[1])[0]
        yield first_minimiser, max(flow, default=0) - min(flow, default=0)


def _newton_value(trial: Trial) -> Iterator[tuple[Exact | None, Exact | None]]:
    yield trial.solve("newton").value, least(half_planes(trial.instance))


def _intersections(trial: Trial, repaired: bool) -> int | None:
    """The iterations of §3.3 on a bracket with all minimisers strictly inside; ``None`` if there is no such bracket."""
    if trial.result.status != "optimal":
        return None
    tangent = partial(algorithm_1, Network(trial.instance))
    left, right = tangent(0), tangent(_far_end(trial))
    if trial.result.value in (left.at(0), right.at(_far_end(trial))):
        return None
    for count in range(1, STEP_LIMIT):
        found = tangent(y := left.meets(right))
        if found.slope == 0 or (repaired and found.at(y) == left.at(y)):
            return count
        left, right = (found, right) if found.slope < 0 else (left, found)
    return STEP_LIMIT


def _stops(trial: Trial, repaired: bool) -> Iterator[tuple[int]]:
    if count := _intersections(trial, repaired):
        yield (count,)


def _against_root_finding(trial: Trial, both_sides: bool) -> Iterator[tuple[int, int]]:
    if count := _intersections(trial, repaired=True):
        from_left, from_right = (len(run) - 1 for run in _runs(trial))
        yield count, from_left + from_right + 1 if both_sides else max(from_left, from_right)


def _shifted_minimum(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, int]]:
    if (result := trial.result).primal:
        yield min(h for _, h in _curve(trial).points) - ((result.value or 0) if repaired else result.primal.y), 0


def _auxiliary_cut(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact]]:
    """H_y(1) from a minimum cut in G_λ, where a negative capacity counts as 0, and by enumeration."""
    G, need = trial.instance, shifted_demands(trial.instance, trial.instance.y)
    if not _balanced(trial) or not all(G.weight):
        return
    arcs = list(zip(G.tails, G.heads, reciprocal_weights(G), strict=True))
    arcs += [("s", v, -x) for v, x in enumerate(need) if x <= 0]
    arcs += [(v, "t", max(x, 0)) for v, x in enumerate(need) if (x > 0) == repaired]
    by_cut = sum(x for x in need if x > 0) - nx.maximum_flow_value(plain_network("st", arcs), "s", "t")
    yield by_cut, max(total - size for total, size in _cuts(trial))


def _halvings(trial: Trial) -> int:
    sums = sorted({sum(trial.instance.demand[v] for v in X) for X in subsets(range(trial.instance.n))}, reverse=True)
    chain = sums[:1]
    for total in sums:
        if 0 < 2 * total <= chain[-1]:
            chain.append(total)
    return len(chain)


def _updates(trial: Trial) -> Iterator[tuple[int, int]]:
    yield sum(step.role == "cut" for step in trial.result.trace), trial.instance.m


def _shrinking_cuts(trial: Trial) -> Iterator[tuple[int, int]]:
    yield from _updates(trial)
    yield trial.result.trace.counts["minimum cuts"], trial.instance.m + 1
    yield from ((-b.slope, -a.slope - 1) for a, b in pairwise(trial.result.trace))


def _one_arc(y: int) -> list[nx.Graph]:
    return [witnesses.network([-5, 5], [(0, 1)], y=y)]


CLAIMS = [
    Claim(
        "section-3-spread",
        Scope("balanced-flow", families=("weighted",)),
        equal("The optimum z − y of (1)–(5) is max x(e) − min x(e).", lambda t: _spreads(t, False)),
        equal("It is max c(e)x(e) − min c(e)x(e).", lambda t: _spreads(t, True)),
    ),
    Claim(
        "section-3-weight-0",
        Scope("balanced-flow", families=("weight-zero",)),
        Statement("u = 1/c exists for every permitted weight.", lambda t: zip(t.instance.weight), lambda c: c != 0),
        equal(
            "An arc of weight 0 has no u, and puts the wall at y = 0.",
            lambda t: [(_curve(t).wall, 0)] if 0 in t.instance.weight and t.result.primal else [],
        ),
    ),
    Claim(
        "section-3.1-duality",
        AT_Y.but(share=0.4),
        equal(
            "With the denominator fixed at 1, the dual's optimum is the maximum mean of a cut.",
            lambda t: [
                (
                    lp_models.max_mean_cut(t.graph, t.instance.y, **_UNIT).value,
                    least_at(half_planes(t.instance), t.instance.y),
                )
            ],
        ),
    ),
    Claim(
        "algorithm-1-wall",
        AT_Y,
        Statement("Algorithm 1 ends with a value.", lambda t: [(_printed_algorithm_1(t),)] * _balanced(t), bool),
        equal(
            "A violated set that no arc enters proves that h(y) is infinite; otherwise the value is h(y).",
            lambda t: [(t.result.value, least_at(half_planes(t.instance), t.instance.y))],
        ),
        lambda: _one_arc(6),
    ),
    Claim(
        "algorithm-1-last-cut",
        AT_Y,
        Statement(
            "The last minimum cut of Algorithm 1 has the maximum mean.",
            lambda t: _returned_cut(t, False),
            has_mean,
        ),
        Statement("The cut that gave the last λ has.", lambda t: _returned_cut(t, True), has_mean),
    ),
    Claim(
        "lemma-3.1",
        AT_Y,
        at_most(
            "Algorithm 1 computes at most |E| minimum cuts.",
            lambda t: [(t.result.trace.counts["minimum cuts"], t.instance.m)] * bool(t.result.primal and t.instance.m),
        ),
        at_most(
            "ρ falls from cut to cut, so there are at most |E| updates of λ and |E| + 1 cuts.",
            _shrinking_cuts,
        ),
        lambda: _one_arc(0),
    ),
    Claim(
        "section-3.3-bracket",
        UNIFORM,
        at_most("Some minimiser of h is at most the spread of any given feasible flow.", _printed_bracket),
        equal(
            "Stepping to the root of the left tangent, or to the wall, finds a bracket with the minimum in it.",
            _newton_value,
        ),
        lambda: _one_arc(0),
    ),
    Claim(
        "section-3.3-stop",
        UNIFORM.but(families=("kink", "parallel")),
        Statement(
            "Tangent intersection comes to a tangent of slope 0.",
            lambda t: _stops(t, False),
            lambda n: n < STEP_LIMIT,
        ),
        Statement(
            "It comes to one, or to a point where h meets both tangents.",
            lambda t: _stops(t, True),
            lambda n: n < STEP_LIMIT,
        ),
        lambda: [witnesses.kink()],
    ),
    Claim(
        "section-3.3-h-bar",
        UNIFORM,
        equal("The minimum of h − y* is 0.", lambda t: _shifted_minimum(t, False)),
        equal("The minimum of h − h(y*) is 0.", lambda t: _shifted_minimum(t, True)),
    ),
    Claim(
        "section-3.3-comparison",
        CURVED.but(sizes=(8, 16, 32), share=2),
        at_most(
            "Tangent intersection takes no more steps than root-finding from the slower end of the same bracket.",
            lambda t: _against_root_finding(t, False),
        ),
        at_most("It takes at most one more than both ends together.", lambda t: _against_root_finding(t, True)),
        lambda: [witnesses.network([9, -3, 0, -6], [(1, 0), (2, 0), (3, 1), (2, 3), (3, 0), (1, 2)])],
    ),
    Claim("lemma-3.2", CURVED, radzik.step_length(_runs)),
    Claim("lemma-3.3", CURVED, radzik.sum_of_ratios(_runs)),
    Claim("lemma-3.4", CURVED, radzik.product_of_ratios(_runs)),
    Claim(
        "lemma-3.5",
        GROWING,
        Growth("O(log n) steps shrink the slope to 2/3 or less.", radzik.flattening_steps(_runs), "log n", log_n),
    ),
    Claim(
        "lemma-3.6",
        UNIFORM.but(families=("huge", "kink"), sizes=(4, 8, 12), share=0.3),
        Growth(
            "Positive sums of subsets of p numbers, here the demands, can halve O(p log p) times in a row.",
            _halvings,
            "n log n",
            lambda t: t.instance.n * log_n(t),
        ),
    ),
    Claim(
        "lemma-3.7",
        GROWING,
        Growth(
            "O(n log² n) steps in a row keep more than 2/3 of the slope.",
            radzik.longest_steep_run(_runs),
            "n log² n",
            lambda t: t.instance.n * log_n(t) ** 2,
        ),
    ),
    Claim(
        "theorem-3.1",
        GROWING,
        Growth(
            "Root-finding takes O(n log³ n) steps.",
            radzik.all_steps(_runs),
            "n log³ n",
            lambda t: t.instance.n * log_n(t) ** 3,
        ),
    ),
    Claim(
        "theorem-3.2",
        GROWING,
        Growth(
            "Newton's method solves the uniform problem with O(nm log³ n) maximum flows.",
            lambda t: t.solve("newton").trace.counts["minimum cuts"],
            "nm log³ n",
            lambda t: t.instance.n * t.instance.m * log_n(t) ** 3,
        ),
    ),
    Claim(
        "section-3.4-sink-arcs",
        WEIGHTED.but(families=("weighted",)),
        equal(
            "With arcs to t from the nodes of P, a minimum cut in G_λ gives H_y(λ).",
            lambda t: _auxiliary_cut(t, False),
        ),
        equal("It does with arcs to t from the nodes of N.", lambda t: _auxiliary_cut(t, True)),
    ),
    Claim(
        "section-3.4-iterations",
        WEIGHTED.but(sizes=(2, 3, 5, 10, 40), share=4),
        at_most("With general weights, Algorithm 1 still updates λ at most |E| times.", _updates),
    ),
]
