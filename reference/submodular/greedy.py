"""Greedy vertices of b, and of its Dilworth truncation when b is only intersecting submodular (§4.4).

The truncation's value on X is the least Σ b(part) over the partitions of X. It is fully submodular and
allows the same flows as b, so everything in §4.2 and §4.3 applies to it (§4.4 ends before this step).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reference.kernels.wolfe import Order
from reference.records.numbers import Exact
from reference.records.oracle import Bits, Oracle, bits, members
from reference.submodular.minimisation import Chain, gains, minimum_above, refute


class Greedy:
    """For a fully submodular b. Its value on ∅ counts as 0, which keeps it submodular if b(∅) ≥ 0."""

    def __init__(self, b: Oracle) -> None:
        self.b = b

    def gains(self, order: Order) -> Sequence[Exact]:
        return gains(self.b, order, 0, 0)

    def parts(self, order: Order) -> list[Bits]:
        """Disjoint sets that make up the order's nodes, and whose values add up to its gains."""
        return [bits(order)]

    def chains(self, orders: Iterable[Order]) -> list[Chain]:
        """The chains on which the vertices of these orders rest."""
        return [(0, order) for order in orders]


class TruncatedGreedy(Greedy):
    """Each node gains the most that keeps the vertex under b, at the cost of one minimisation."""

    def __init__(self, b: Oracle) -> None:
        super().__init__(b)
        # The truncation on the sets met so far, and a partition that attains it.
        self._value: dict[Bits, Exact] = {0: 0}
        self._parts: dict[Bits, list[Bits]] = {0: []}
        self._chains: list[Chain] = []

    def gains(self, order: Order) -> Sequence[Exact]:
        vertex: dict[int, Exact] = {}
        X = 0
        for v in order:
            if X | 1 << v not in self._value:
                self._extend(X, v, vertex)
            vertex[v], X = self._value[X | 1 << v] - self._value[X], X | 1 << v
        return list(vertex.values())

    def _extend(self, X: Bits, v: int, vertex: dict[int, Exact]) -> None:
        found = minimum_above(self.b, 1 << v, list(vertex), vertex)
        self._chains += [(1 << v, order) for order in found.orders]
        value = self._value[X] + self.b(1 << v) + found.value
        # Tight sets that meet have a tight union, so the new one swallows the parts that it meets.
        tight, apart = bits(found.members) | 1 << v, []
        for part in self._parts[X]:
            if part & tight:
                self.b.require_submodular_on(part, tight)
                tight |= part
            else:
                apart.append(part)
        if sum(map(self.b, [*apart, tight])) != value:
            refute(
                self.b,
                reversed(self._chains),
                [tight, *(part & bits(found.members) for part in self._parts[X])],
            )
        self._value[X | 1 << v], self._parts[X | 1 << v] = value, [*apart, tight]

    def parts(self, order: Order) -> list[Bits]:
        return sorted(self._parts[bits(order)], key=members)

    def chains(self, orders: Iterable[Order]) -> list[Chain]:
        return self._chains
