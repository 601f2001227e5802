"""Hoffman's condition for every node set, written out."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from reference.records.balanced_flow import FlowInstance
from reference.records.numbers import magnitude
from verification.enumeration.half_planes import HalfPlane
from verification.enumeration.subsets import subsets


def half_planes(instance: FlowInstance) -> Iterator[HalfPlane]:
    """Inequalities in (y, λ) that all hold exactly when a flow exists."""
    sides = subsets(range(instance.n), limit=8)
    arcs = list(zip(instance.tails, instance.heads, instance.weight, instance.capacity, strict=True))
    yield 0, 0, magnitude(sum(instance.demand))
    yield from ((0, -1, -c * (limit or 0)) for _, _, c, limit in arcs if c == 0 or limit is not None)
    for side in sides:
        entering = [(c, limit) for tail, head, c, limit in arcs if head in side and tail not in side]
        if (0, None) in entering:
            continue
        out = sum(Fraction(1, c) for tail, head, c, _ in arcs if c and tail in side and head not in side)
        a = sum(Fraction(1, c) for c, _ in entering if c)
        b = sum(instance.demand[v] for v in side) - sum(limit or 0 for c, limit in entering if not c)
        yield a, a - out, b
        # As y + λ grows, arcs reach their capacities in the order of c·capacity.
        for _, c, limit in sorted((c * limit, c, limit) for c, limit in entering if c and limit is not None):
            a, b = a - Fraction(1, c), b - limit
            yield a, a - out, b
