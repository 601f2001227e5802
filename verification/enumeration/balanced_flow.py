"""Hoffman's condition for every node set, written out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from reference.records.balanced_flow import Arcs, FlowInstance
from reference.records.numbers import Exact, magnitude, ratio
from verification.enumeration.half_planes import HalfPlane
from verification.enumeration.subsets import subsets


def half_planes(instance: FlowInstance) -> Iterator[HalfPlane]:
    """Inequalities in (y, λ) that all hold exactly when a flow exists."""
    sides = subsets(range(instance.n), limit=8)
    yield 0, 0, magnitude(sum(instance.demand))
    yield from with_needs(instance, ((side, sum(instance.demand[v] for v in side)) for side in sides))


def with_needs(instance: Arcs, needs: Iterable[tuple[frozenset[int], Exact]]) -> Iterator[HalfPlane]:
    """That each arc's bounds leave it room, and that each side can get the net inflow that it needs."""
    arcs = list(zip(instance.tails, instance.heads, instance.weight, instance.capacity, strict=True))
    yield from ((0, -1, -c * (limit or 0)) for _, _, c, limit in arcs if c == 0 or limit is not None)
    share = {c: ratio(1, c) for c in instance.weight if c}
    for side, need in needs:
        entering = [(c, limit) for tail, head, c, limit in arcs if head in side and tail not in side]
        if (0, None) in entering:
            continue
        out = sum(share[c] for tail, head, c, _ in arcs if c and tail in side and head not in side)
        a = sum(share[c] for c, _ in entering if c)
        b = need - sum(limit or 0 for c, limit in entering if not c)
        yield a, a - out, b
        # As y + λ grows, arcs reach their capacities in the order of c·capacity.
        for _, c, limit in sorted((c * limit, c, limit) for c, limit in entering if c and limit is not None):
            a, b = a - share[c], b - limit
            yield a, a - out, b
