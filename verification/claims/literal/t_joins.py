"""Algorithms 4, 5 and 6."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from reference.records.instances import PackingInstance, reduced
from reference.records.numbers import Exact
from reference.t_joins import uncrossing
from reference.t_joins.guidance import any_join
from verification.enumeration import t_joins as enumeration

Side = frozenset[int]


@lru_cache(maxsize=4)
def minimum_cuts(G: PackingInstance) -> list[Side]:
    """By the side without the first node, the smallest first."""
    cuts = list(enumeration.t_cuts(G))
    least = min(capacity for capacity, _ in cuts)
    return [side for capacity, side in cuts if capacity == least]


def less(G: PackingInstance, edges: Sequence[int] | frozenset[int], alpha: Exact) -> PackingInstance:
    """G − αU."""
    return replace(G, capacity=tuple(reduced(G.capacity, edges, alpha)))


def algorithm_4(G: PackingInstance, A: Side, S: Side, U: Sequence[int]) -> Side:
    """One pass of the loop's body. Wherever A − S is crossed once, its last assignment is S := A − A."""
    if G.is_odd(A & S):
        return A | S if len(G.boundary(A | S, U)) > 1 else A & S
    return A - S if len(G.boundary(A - S, U)) > 1 else A - A


def algorithm_5(G: PackingInstance, limit: int) -> tuple[int, Exact]:
    """The number of iterations, up to ``limit``, and the weight packed by then.

    Line 5 takes the smallest set that meets its conditions, and line 7 is the repaired Algorithm 4.
    """
    family: list[Side] = []
    packed: Exact = 0
    for iterations in range(limit):
        if not enumeration.min_t_cut(G):
            return iterations, packed
        U = any_join(G, G.capacity, family)
        alpha = enumeration.step_length(G, U)
        G, short, packed = less(G, U, alpha), alpha < min(G.capacity[e] for e in U), packed + alpha
        if short:
            S = next(S for S in minimum_cuts(G) if S not in family and len(G.boundary(S, U)) > 1)
            family.append(uncrossing.algorithm_4(G, family, S, U)[0])
    return limit, packed


def algorithm_6(G: PackingInstance, U: Sequence[int]) -> tuple[Exact, Side]:
    """α_U, and the cut of the last iteration if ties go to the smallest side."""
    alpha = enumeration.step_length(G, U)
    return alpha, minimum_cuts(less(G, U, alpha))[0]
