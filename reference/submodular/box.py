"""The flows between a lower and an upper bound on each arc, in integer arrays."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from reference.kernels.integers import Integers, exact_quotients, over_common_denominator
from reference.kernels.min_cut import minimum_cut
from reference.kernels.wolfe import Order
from reference.records.graph import Skeleton
from reference.records.numbers import Exact, ratio


class Box:
    """Arrays hold their numbers multiplied by ``scale``."""

    def __init__(self, graph: Skeleton, lower: Sequence[Exact], upper: Sequence[Exact]) -> None:
        self._n = graph.n
        self._tails, self._heads = np.array(graph.tails, dtype=int), np.array(graph.heads, dtype=int)
        bounds, self.scale = over_common_denominator([*lower, *upper])
        self._lower, self._upper = bounds[: graph.m], bounds[graph.m :]

    def extreme_flow(self, order: Order) -> Integers:
        """The flow that sends the most out of every beginning of the order."""
        place = np.argsort(order)
        return np.where(place[self._tails] < place[self._heads], self._upper, self._lower)

    def mixed_flow(self, combination: Sequence[tuple[Exact, Order]]) -> tuple[Exact, ...]:
        shares, total = over_common_denominator([weight for weight, _ in combination])
        flows = np.array([self.extreme_flow(order) for _, order in combination], dtype=object)
        return exact_quotients(shares.astype(object) @ flows, total * self.scale)

    def outflow(self, flow: Integers) -> Integers:
        """The net outflow at each node."""
        net = np.zeros(self._n, dtype=flow.dtype)
        np.add.at(net, self._tails, flow)
        np.subtract.at(net, self._heads, flow)
        return net

    def most_outflow(self, side: Collection[int]) -> Exact:
        """δ_upper − ρ_lower of a node set."""
        order = tuple(sorted(range(self._n), key=lambda v: v not in side))
        return ratio(int(self.outflow(self.extreme_flow(order))[list(side)].sum()), self.scale)

    def under(self, limit: Mapping[int, Exact]) -> tuple[Exact, ...] | frozenset[int]:
        """A flow whose net inflow is within the limit at each node, or a set that cannot shed enough."""
        n, m, nodes = self._n, len(self._tails), np.arange(self._n)
        room = [limit[v] * self.scale + sent for v, sent in enumerate(self.outflow(self._lower).tolist())]
        amounts, unit = over_common_denominator([*(self._upper - self._lower).tolist(), *room])
        short = amounts[m:] < 0
        tails, heads = np.where(short, n, nodes), np.where(short, nodes, n + 1)
        cut = minimum_cut(n + 2, np.r_[self._tails, tails], np.r_[self._heads, heads], abs(amounts), n, n + 1)
        if cut.value < -amounts[m:][short].sum():
            return frozenset(np.flatnonzero(cut.source_side[:n]).tolist())
        return exact_quotients(self._lower.astype(object) * unit + cut.flow[:m].astype(object), self.scale * unit)
