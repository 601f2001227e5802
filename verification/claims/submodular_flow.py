"""§4."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, log2
from random import Random

import reference
from reference.records.graph import Graph
from reference.records.numbers import Exact, ratio
from reference.records.oracle import bits
from reference.records.parametric import Curve
from verification.claims import radzik, witnesses
from verification.claims.claim import STEP_LIMIT, Claim, Growth, Scope, Statement, at_most, equal, has_mean
from verification.claims.radzik import log_n
from verification.conjectures.conjecture import Trial
from verification.enumeration.half_planes import least_at
from verification.enumeration.submodular_flow import half_planes
from verification.enumeration.subsets import subsets
from verification.generators.digraphs import inflows, random_arcs

#: Exhaustive search for integer flows goes up to this spread.
WIDEST = 4

_FULLY = (
    "modular",
    "cut",
    "budget",
    "coverage",
    "graphic",
    "table",
    "loose",
    "wall",
    "infeasible",
    "fractions",
)
MEAN_CUT = Scope("min-mean-cut", families=_FULLY, sizes=(2, 4, 6))
WHOLE = Scope("submodular-flow", families=_FULLY, sizes=(4, 6, 8), share=0.6)
GROWING = WHOLE.but(families=("cut", "budget", "coverage"), sizes=(4, 8, 32), share=0.15)
INTERSECTING = Scope("min-mean-cut", families=("intersecting",), sizes=(3, 4, 5), share=0.6)


def _tiny(rng: Random) -> Graph:
    """Small enough to try every integer flow. A third of them have halves in b."""
    n = rng.randint(2, 4)
    arcs, unit = random_arcs(rng, n, rng.randint(2, 4)), rng.choice([1, 1, 2])
    G = witnesses.modular_network(inflows(n, arcs, [ratio(rng.randint(0, 3 * unit), unit) for _ in arcs]), arcs)
    G.graph["set_function"] += reference.SetFunction.cut(
        (u, v, 1) for u, v in random_arcs(rng, n, rng.randint(0, 1))
    ).terms
    return G


TINY = Scope("submodular-flow", generator=_tiny)


def _sets(trial: Trial) -> dict[frozenset[int], tuple[Exact, int]]:
    """For every node set, the smallest first: b_y and δ."""
    G = trial.instance
    arcs = list(zip(G.tails, G.heads, strict=True))
    counted = {X: [(u in X, v in X) for u, v in arcs] for X in subsets(range(G.n))}
    sizes = {X: (ends.count((True, False)), ends.count((False, True))) for X, ends in counted.items()}
    return {X: (G.b(bits(X)) + G.y * (out - into), out) for X, (out, into) in sizes.items()}


def _printed_algorithm_2(trial: Trial, pick: int) -> Exact | str | None:
    """Line by line, with ties going to the smallest set (``pick`` 1) or to the largest (−1)."""
    sets, mean = list(_sets(trial).values())[::pick], Fraction(0)
    for _ in range(STEP_LIMIT):
        value, out = min(sets, key=lambda Z: Z[0] - mean * Z[1])
        if not out and (mean or value < 0):
            return None
        if value >= 0:
            return mean
        mean = Fraction(value, out)
    return "no end"


def _least_mean(trial: Trial) -> Exact | None:
    spread = least_at(half_planes(trial.instance), trial.instance.y)
    return None if spread is None else -spread


def _returned_set(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact, int]]:
    if (mean := trial.result.value) and trial.result.primal:
        sets = _sets(trial)
        last = min(sets.values(), key=lambda Z: Z[0] - mean * Z[1])
        yield mean, *(sets[trial.instance.numbered(trial.result.primal.side)] if repaired else last)


def _height(trial: Trial, repaired: bool) -> Iterator[tuple[Exact, Exact]]:
    means = [Fraction(value, out) for value, out in _sets(trial).values() if out]
    if means and trial.result.value is not None:
        yield -trial.result.value, -min(*means, Fraction(0)) if repaired else min(means)


def _runs(trial: Trial) -> list[list[radzik.Iterate]]:
    return [radzik.iterates(trial.solve("root-finding"))]


def _log_b(trial: Trial) -> float:
    """Of the largest |b| among the sets of the trace and the single nodes, which is at most max |b|."""
    G = trial.instance
    sets = [
        *(bits(G.numbered(step.side)) for step in trial.solve("root-finding").trace),
        *(1 << v for v in range(G.n)),
    ]
    return log2(max(2, *(abs(G.b(X)) for X in sets)))


def _is_feasible(trial: Trial, flow: list[Exact]) -> bool:
    G = trial.instance
    z = inflows(G.n, list(zip(G.tails, G.heads, strict=True)), flow)
    return all(sum(z[v] for v in X) <= G.b(bits(X)) for X in subsets(range(G.n)))


def _integer_spread(trial: Trial, y: int) -> int | None:
    """h_I(y), by trying every flow; ``None`` if it exceeds ``WIDEST``."""
    for spread in range(WIDEST + 1):
        flows = product(range(y, y + spread + 1), repeat=trial.instance.m)
        if any(_is_feasible(trial, list(flow)) for flow in flows if max(flow, default=y + spread) == y + spread):
            return spread
    return None


def _is_integer(trial: Trial) -> bool:
    return all(trial.instance.b(X).denominator == 1 for X in range(2**trial.instance.n))


def _curve(trial: Trial) -> Curve:
    return reference.submodular_flow_curve(trial.graph)


def _rounded_heights(trial: Trial, integer_only: bool) -> Iterator[tuple[int | None, int]]:
    if _is_integer(trial) or not integer_only:
        curve = _curve(trial)
        yield from (
            (_integer_spread(trial, y), ceil(h)) for y in range(3) if (h := curve(y)) is not None and h <= WIDEST
        )


def _integer_optimum(trial: Trial) -> int | None:
    beyond = ceil(_curve(trial).points[-1][0]) + 2
    return min((h for y in range(beyond) if (h := _integer_spread(trial, y)) is not None), default=None)


def _least_over_y(trial: Trial) -> Iterator[tuple[Exact | None, int | None]]:
    if trial.result.primal and _is_integer(trial):
        yield reference.balanced_submodular_flow(trial.graph, integer=True).value, _integer_optimum(trial)


def _neighbours(trial: Trial) -> list[Exact | None]:
    y = trial.result.primal.y if trial.result.primal else None
    return [] if y is None else [_curve(trial)(floor(y)), _curve(trial)(ceil(y))]


def _two_candidates(trial: Trial, repaired: bool) -> Iterator[tuple[int | None, int]]:
    heights = _neighbours(trial)
    if heights and (_is_integer(trial) if repaired else None not in heights):
        yield _integer_optimum(trial), min(ceil(h) for h in heights if h is not None)


def _truncated_pairs(trial: Trial) -> Iterator[tuple[Exact, Exact]]:
    planes = half_planes(trial.instance)
    value = {X: -b if X else 0 for X, (_, _, b) in zip(subsets(range(trial.instance.n)), planes, strict=True)}
    return ((value[X & Y] + value[X | Y], value[X] + value[Y]) for X, Y in combinations(value, 2) if X - Y and Y - X)


def _one_arc() -> list[Graph]:
    return [witnesses.modular_network([-5, 5], [(0, 1)])]


CLAIMS = [
    Claim(
        "algorithm-2",
        MEAN_CUT,
        equal(
            "Algorithm 2 ends with the least mean, or rightly says infeasible, however ties are broken.",
            lambda t: [(_printed_algorithm_2(t, pick), _least_mean(t)) for pick in (1, -1)],
        ),
        equal(
            "It does if it tests b_i(Z_i) < 0, and says infeasible only if δ(Z_i) = 0 as well.",
            lambda t: [(t.result.value, _least_mean(t))],
        ),
        _one_arc,
    ),
    Claim(
        "algorithm-2-last-cut",
        MEAN_CUT,
        Statement(
            "The last minimiser of Algorithm 2 has the least mean.",
            lambda t: _returned_set(t, False),
            has_mean,
        ),
        Statement("The set that gave the last λ has.", lambda t: _returned_set(t, True), has_mean),
    ),
    Claim(
        "algorithm-2-iterations",
        MEAN_CUT,
        at_most("Algorithm 2 updates λ at most |E| times.", lambda t: [(len(t.result.trace) - 1, t.instance.m)]),
        witnesses=_one_arc,
    ),
    Claim(
        "section-4.3-sign",
        MEAN_CUT,
        equal("The least spread at y is min b_y(S)/δ(S).", lambda t: _height(t, False)),
        equal("Where a flow exists, it is max(0, −min b_y(S)/δ(S)).", lambda t: _height(t, True)),
    ),
    Claim("lemma-4.1", WHOLE, radzik.sum_of_ratios(_runs)),
    Claim("lemma-4.2", WHOLE, radzik.product_of_ratios(_runs)),
    Claim(
        "lemma-4.3",
        GROWING,
        Growth("O(log n) steps shrink the slope to 2/3 or less.", radzik.flattening_steps(_runs), "log n", log_n),
    ),
    Claim(
        "lemma-4.4",
        GROWING,
        Growth(
            "O(log n + log max b) steps in a row keep 2/3 of the slope.",
            radzik.longest_steep_run(_runs),
            "log n + log b",
            lambda t: log_n(t) + _log_b(t),
        ),
    ),
    Claim(
        "theorem-4.1",
        GROWING,
        Growth(
            "Root-finding takes O(log n · (log n + log max b)) steps.",
            radzik.all_steps(_runs),
            "log n · (log n + log b)",
            lambda t: log_n(t) * (log_n(t) + _log_b(t)),
        ),
    ),
    Claim(
        "theorem-4.2",
        GROWING,
        Growth("Root-finding takes O(m²) steps.", radzik.all_steps(_runs), "m²", lambda t: t.instance.m**2),
    ),
    Claim(
        "theorem-4.2-count",
        WHOLE,
        at_most(
            "Root-finding takes at most 2m² steps.",
            lambda t: [(len(run) - 1, 2 * t.instance.m**2) for run in _runs(t) if run],
        ),
    ),
    Claim(
        "theorem-4.3",
        GROWING,
        Growth(
            "Newton's method solves the problem with O(m³) submodular minimisations.",
            lambda t: t.solve("newton").trace.counts["minimisations"],
            "m³",
            lambda t: t.instance.m**3,
        ),
    ),
    Claim(
        "lemma-4.5",
        TINY,
        equal(
            "At an integer y, the least spread of an integer flow is ⌈h(y)⌉.",
            lambda t: _rounded_heights(t, False),
        ),
        equal("It is if b is integer-valued.", lambda t: _rounded_heights(t, True)),
        lambda: [witnesses.modular_network([Fraction(-1, 2), Fraction(1, 2)], [(0, 1)])],
    ),
    Claim(
        "lemma-4.6",
        TINY.but(share=0.5),
        equal("The integer optimum is the least h_I(y) over the integers y.", _least_over_y),
    ),
    Claim(
        "theorem-4.4",
        TINY.but(share=0.5),
        equal(
            "The integer optimum is the lesser of ⌈h(⌊y*⌋)⌉ and ⌈h(⌈y*⌉)⌉.",
            lambda t: _two_candidates(t, False),
        ),
        equal(
            "It is if b is integer-valued and a term beyond the wall is left out.",
            lambda t: _two_candidates(t, True),
        ),
        lambda: [witnesses.modular_network([Fraction(-1, 2), Fraction(1, 2)], [(0, 1), (1, 0)])],
    ),
    Claim(
        "theorem-4.4-wall",
        TINY,
        Statement(
            "For an integer b, both terms of Theorem 4.4 are finite.",
            lambda t: zip(_neighbours(t) * _is_integer(t)),
            lambda h: h is not None,
        ),
        Statement("The term at ⌊y*⌋ is.", lambda t: zip(_neighbours(t)[:1]), lambda h: h is not None),
        lambda: [witnesses.modular_network([-1, 0, 1], [(0, 1), (1, 2), (0, 2)])],
    ),
    Claim(
        "section-4-flow",
        WHOLE,
        Statement(
            "The orders that end the last minimisation mix into a flow that meets every set's constraint.",
            lambda t: [(t, list(primal.flow))] if (primal := t.solve("newton").primal) else [],
            _is_feasible,
        ),
    ),
    Claim(
        "section-4.4-families",
        INTERSECTING,
        equal(
            "For an intersecting b, the optimum of (24)–(27) is the least mean of a family of disjoint sets.",
            lambda t: [(t.result.value, _least_mean(t))],
        ),
    ),
    Claim(
        "section-4.4-truncation",
        INTERSECTING,
        at_most(
            "The Dilworth truncation of an intersecting submodular function is fully submodular.",
            _truncated_pairs,
        ),
    ),
]
