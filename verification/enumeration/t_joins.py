"""Minimum T-cuts, minimum T-joins and α_U, from all node sets and all degree parities."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from verification.enumeration.subsets import MAX_ELEMENTS, TooLargeError, subsets


def t_cuts(instance: PackingInstance) -> Iterator[tuple[Exact, frozenset[int]]]:
    """Every T-cut with its capacity, by its side without the first node."""
    for side in subsets(range(1, instance.n), limit=MAX_ELEMENTS - 1):
        if instance.is_odd(side):
            yield sum(instance.capacity[e] for e in instance.boundary(side)), side


def min_t_cut(instance: PackingInstance) -> Exact:
    return min(capacity for capacity, _ in t_cuts(instance))


def min_t_join(instance: PackingInstance) -> Exact | None:
    """The cheapest edge set for every pattern of odd degrees, edge by edge."""
    if instance.n > MAX_ELEMENTS:
        raise TooLargeError
    cheapest: dict[int, Exact] = {0: 0}
    for u, v, cost in zip(instance.tails, instance.heads, instance.cost, strict=True):
        for odd, total in list(cheapest.items()):
            flipped = odd ^ 1 << u ^ 1 << v
            cheapest[flipped] = min(total + cost, cheapest.get(flipped, total + cost))
    return cheapest.get(sum(1 << v for v in instance.terminals))


def step_length(instance: PackingInstance, U: Sequence[int]) -> Exact:
    cuts = [(capacity, len(instance.boundary(side, U))) for capacity, side in t_cuts(instance)]
    least = min(capacity for capacity, _ in cuts)
    return min([*(instance.capacity[e] for e in U), *(Fraction(c - least, k - 1) for c, k in cuts if k > 1)])
