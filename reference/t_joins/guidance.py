"""Line 2 of Algorithm 5: a T-join that crosses each cut of the family once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from reference.kernels.blossom import Blossoms
from reference.kernels.forests import Forest
from reference.kernels.integers import Integers, Mask, over_common_denominator
from reference.kernels.undirected_cuts import CutGraph, Tally
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact, ratio
from reference.t_joins.t_cut import Side
from reference.t_joins.t_join import by_metric


def any_join(instance: PackingInstance, capacity: Sequence[Exact], family: Sequence[Side]) -> tuple[int, ...]:
    """As in the thesis: an edge costs the number of the family's cuts that it is in."""
    inside = [0] * instance.n
    for i, side in enumerate(family):
        for v in side:
            inside[v] |= 1 << i
    ends = zip(instance.tails, instance.heads, capacity, strict=True)
    return by_metric(instance, {e: (inside[u] ^ inside[v]).bit_count() for e, (u, v, c) in enumerate(ends) if c})


class OverstepError(Exception):
    """An earlier step was too long: what remains no longer holds a packing of the remaining value."""


class Guide:
    """Remembers every T-cut that has been too small, to choose T-joins that allow long steps.

    A poor guess costs iterations, never correctness. A ``hasty`` guide may overlook a cut, and then raises
    :class:`OverstepError` at some later step.
    """

    def __init__(self, instance: PackingInstance, tally: Tally, hasty: bool = False) -> None:
        self._hasty = hasty
        self._terminals, self._graph = sorted(instance.terminals), CutGraph.of(instance, [0] * instance.m, tally)
        tails, heads = self._graph.tails, self._graph.heads
        # The first cuts are the single terminals. The pairs (cuts[j], edges[j]) list the edges of all cuts.
        self._sides: list[Integers] = list(np.array(self._terminals)[:, None])
        star = np.full(instance.n, -1)
        star[self._terminals] = range(len(self._terminals))
        cuts, edges = star[np.r_[tails, heads]], np.tile(np.arange(instance.m), 2)
        kept = (cuts >= 0) & (tails != heads)[edges]
        self._cuts, self._edges = cuts[kept], edges[kept]
        self._members = 0
        self._join = np.zeros(0, dtype=int)
        self._value: Exact = 0

    def wide_join(self, capacity: Sequence[Exact], family: Sequence[Side], value: Exact) -> tuple[int, ...]:
        """A T-join that crosses each known minimum cut once. It shuns thin edges, and cuts that are nearly minimum."""
        self._learn(np.isin(np.arange(self._graph.n), list(side)) for side in family[self._members :])
        self._members, self._value = len(family), value
        numbers = over_common_denominator([*capacity, value])[0]
        amounts, least = numbers[:-1], int(numbers[-1])
        slack, aim = self._totals(amounts) - least, min(least, int(amounts.max()))
        if slack.min() < 0:
            raise OverstepError

        def worry(room: Integers) -> Integers:
            share = (np.minimum(room, aim) / aim).astype(float)
            return np.asarray(8 / np.maximum(share, 2**-14) ** 2, dtype=np.int64)

        # Three edges in a cut, in place of one, use up its slack twice as fast as a step uses up an edge.
        cost = worry(amounts) + self._spread(np.where(slack > 0, worry(slack // 2) - 8, 0))
        dominant = sum(cost[amounts > 0].tolist()) + 1
        lengths = self._spread((slack == 0).astype(int)).astype(object) * dominant + cost
        # An edge that can carry all that remains never limits a step, nor does a cut that it is in.
        self._join = self._cheapest(lengths, np.flatnonzero(amounts > 0), free=np.flatnonzero(amounts >= least))
        if (self._crossings()[slack == 0] > 1).any():
            raise OverstepError
        return tuple(self._join.tolist())

    def find(self, capacity: Sequence[Exact], threshold: Exact) -> tuple[Exact, Side] | None:
        """Line 2 of Algorithm 6. Any cut below the threshold moves α; this is the known one that moves it most."""
        if not 0 < threshold < self._value:  # Nothing remains, or nothing has been taken off.
            return None
        amounts, scale = over_common_denominator(capacity)
        below = ceil(threshold * scale)
        if not self._short(amounts, below):
            self._search(amounts, below, thorough=not self._hasty)
        if not (short := self._short(amounts, below)):
            return None
        crossings, alpha = self._crossings().tolist(), self._value - threshold
        if any(ratio(short[i], scale) + crossings[i] * alpha < self._value for i in short):
            raise OverstepError
        worst = max(short, key=lambda i: ratio(below - short[i], crossings[i] - 1))
        return ratio(short[worst], scale), frozenset(self._sides[worst].tolist())

    def refutes(self, capacity: Sequence[Exact], value: Exact, search: bool = False) -> bool:
        """Whether a known T-cut is below the value; with ``search``, whether any is."""
        amounts, scale = over_common_denominator(capacity)
        if search:
            self._search(amounts, ceil(value * scale), thorough=True)
        return bool(self._short(amounts, ceil(value * scale)))

    def _search(self, amounts: Integers, below: int, thorough: bool) -> None:
        graph = replace(self._graph, amounts=amounts)
        self._learn(side for _, side in graph.odd_cuts_below(self._terminals, below, thorough))

    def _short(self, amounts: Integers, below: int) -> dict[int, int]:
        return {i: total for i, total in enumerate(self._totals(amounts).tolist()) if total < below}

    def _crossings(self) -> Integers:
        return self._totals(np.bincount(self._join, minlength=len(self._graph.tails)))

    def _cheapest(self, lengths: Integers, usable: Integers, free: Integers) -> Integers:
        """A least T-join with the free edges contracted, completed along them."""
        tails, heads = self._graph.tails, self._graph.heads
        forest = Forest(self._graph.n, zip(free.tolist(), tails[free].tolist(), heads[free].tolist(), strict=True))
        usable = usable[forest.tree[tails[usable]] != forest.tree[heads[usable]]]
        ends = forest.tree[tails[usable]].tolist(), forest.tree[heads[usable]].tolist()
        edges = list(zip(*ends, lengths[usable].tolist(), strict=True))
        if (search := Blossoms(forest.count, edges, forest.odd_trees(self._terminals))).odd_component:
            raise OverstepError
        chosen = usable[search.join()]
        rest = forest.join([*self._terminals, *tails[chosen].tolist(), *heads[chosen].tolist()])
        return np.sort(np.r_[chosen, np.array(rest, dtype=int)])

    def _learn(self, sides: Iterable[Mask]) -> None:
        cuts, edges = [self._cuts], [self._edges]
        for inside in sides:
            edges.append(np.flatnonzero(inside[self._graph.tails] != inside[self._graph.heads]))
            cuts.append(np.full(len(edges[-1]), len(self._sides)))
            self._sides.append(np.flatnonzero(inside))
        self._cuts, self._edges = np.concatenate(cuts), np.concatenate(edges)

    def _totals(self, on_edges: Integers) -> Integers:
        """For each cut, the sum over its edges."""
        totals = np.zeros(len(self._sides), dtype=on_edges.dtype)
        np.add.at(totals, self._cuts, on_edges[self._edges])
        return totals

    def _spread(self, on_cuts: Integers) -> Integers:
        """For each edge, the sum over its cuts."""
        totals = np.zeros(len(self._graph.tails), dtype=np.int64)
        np.add.at(totals, self._edges, on_cuts[self._cuts])
        return totals
