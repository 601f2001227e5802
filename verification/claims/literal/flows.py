"""Algorithms 1 and 2, and the tangent intersection of §3.3."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from lp_models.flows.arcs import reciprocal_weights
from lp_models.flows.max_mean_cut import shifted_demands
from reference.parametric.bound import Bound, Tangents
from reference.records.numbers import Exact, ratio
from reference.records.oracle import bits
from verification.enumeration.subsets import subsets


class MeanSet(NamedTuple):
    """A node set with the numerator and the denominator of its mean."""

    side: frozenset[int]
    total: Exact
    size: Exact


def flow_cuts(G: Any) -> dict[frozenset[int], MeanSet]:
    """For every node set X of an instance with a y, the smallest first: b(X) − k(X)·y, and u(ρ(X))."""
    need, arcs = shifted_demands(G, G.y), list(zip(G.tails, G.heads, reciprocal_weights(G), strict=True))
    return {
        X: MeanSet(X, sum(need[v] for v in X), sum(u for tail, head, u in arcs if head in X and tail not in X))
        for X in subsets(range(G.n))
    }


def algorithm_1(G: Any) -> tuple[Exact, MeanSet] | None:
    """λ and the last cut, with ties going to the smallest set; ``None`` if line 5 divides by zero."""
    cuts = flow_cuts(G).values()
    spread: Exact = 0
    while True:
        X = max(cuts, key=lambda X: X.total - spread * X.size)
        if X.total <= spread * X.size:
            return spread, X
        if not X.size:
            return None
        spread = ratio(X.total, X.size)


class Intersection(NamedTuple):
    """The tangents at the ends of a bracket, the y where they meet, and the tangent there."""

    left: Bound
    right: Bound
    y: Exact
    found: Bound

    @property
    def is_stuck(self) -> bool:
        """h meets both tangents, so the next intersection is this one again."""
        return self.found.at(self.y) == self.left.at(self.y)


def intersections(tangent: Tangents, left: Bound, right: Bound) -> Iterator[Intersection]:
    """The iterations of §3.3 up to a level tangent, or else up to the first that would repeat for ever."""
    while True:
        yield (step := Intersection(left, right, y := left.meets(right), tangent(y)))
        if step.found.slope == 0 or step.is_stuck:
            return
        left, right = (step.found, right) if step.found.slope < 0 else (left, step.found)


def submodular_sets(G: Any) -> dict[frozenset[int], MeanSet]:
    """For every node set of a submodular instance with a y, the smallest first: b_y and δ."""
    sets = {}
    for Z in subsets(range(G.n)):
        ends = [(u in Z, v in Z) for u, v in zip(G.tails, G.heads, strict=True)]
        out, into = ends.count((True, False)), ends.count((False, True))
        sets[Z] = MeanSet(Z, G.b(bits(Z)) + G.y * (out - into), out)
    return sets


def algorithm_2(G: Any, smallest: bool) -> tuple[Exact | str, Exact, MeanSet]:
    """The answer, with the last λ and set. Ties go to the smallest set or to the largest."""
    sets = list(submodular_sets(G).values())[:: 1 if smallest else -1]
    mean: Exact = 0
    for i in count(1):
        Z = min(sets, key=lambda Z: Z.total - mean * Z.size)
        if not Z.size and (i > 1 or Z.total < 0):  # Lines 3–6 and 12–13.
            return "infeasible", mean, Z
        if Z.total >= 0:  # Line 7.
            break
        if ratio(Z.total, Z.size) == mean:
            return "an endless loop", mean, Z
        mean = ratio(Z.total, Z.size)
    return mean, mean, Z
