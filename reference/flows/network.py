"""The auxiliary graph G_λ of §3.2 and §3.4, in integer arrays."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from math import lcm

import numpy as np

from reference.kernels.integers import (
    Integers,
    Mask,
    exact_quotients,
    integer_array,
    integer_type,
    over_common_denominator,
)
from reference.kernels.min_cut import improving_cuts
from reference.parametric.bound import Bound, Mix
from reference.records.balanced_flow import CutMix, FlowInstance, WeightedArc, WeightedCut
from reference.records.graph import NodeSet
from reference.records.numbers import Exact, ratio


@dataclass(frozen=True)
class CutWitness:
    """The node set behind a bound, and its entering arcs that are at capacity."""

    inside: Mask
    saturated: tuple[int, ...]


@dataclass(frozen=True)
class _Scaled:
    """G_λ at one point (y, λ), with every number multiplied by ``denominator``."""

    denominator: int
    lower: Integers  # u(e)·y
    room: Integers  # the capacity of arc e in G_λ
    need: Integers  # b(v) − k(v)·y
    saturated: Mask  # where the arc's own capacity is what limits it


class Network:
    """Answers, with one minimum cut, whether some flow keeps every c(e)x(e) in [y, y + λ].

    A bound's witness is a :class:`CutWitness`, an arc's position if that arc alone limits y, or ``None``
    if the demands do not sum to 0. ``work`` counts the minimum cuts.
    """

    def __init__(self, instance: FlowInstance) -> None:
        self.instance = instance
        self.work = 0
        n = instance.n
        self._tails = np.array(instance.tails, dtype=np.int32)
        self._heads = np.array(instance.heads, dtype=np.int32)
        nodes = np.arange(n, dtype=np.int32)
        self._all_tails = np.r_[self._tails, np.full_like(nodes, n), nodes]
        self._all_heads = np.r_[self._heads, nodes, np.full_like(nodes, n + 1)]

        # u(e) = _u[e] / _unit, and 0 stands for the unlimited u of an arc of weight 0.
        weights = set(instance.weight)
        self._unit = lcm(*(c.numerator for c in weights if c))
        u = {c: self._unit // c.numerator * c.denominator if c else 0 for c in weights}
        self._u = integer_array(list(map(u.__getitem__, instance.weight)))
        self._k = self._at_nodes(self._heads, self._u) - self._at_nodes(self._tails, self._u)
        self._weightless = self._u == 0

        self._capped = np.flatnonzero([limit is not None for limit in instance.capacity])
        amounts = [*instance.demand, *(limit for limit in instance.capacity if limit is not None)]
        scaled, self._scale = over_common_denominator(amounts)
        self._b, self._limits = scaled[:n], scaled[n:]
        self._total_u, self._total_amount = int(self._u.sum()), int(np.abs(scaled).sum())
        self._ceiling = instance.lowest_ceiling()
        self._feasible: tuple[Exact, Exact, _Scaled, Integers] | None = None

    @property
    def far(self) -> int:
        """A y beyond every crossing of two bounds.

        By Cramer's rule: a and k are multiples of 1/_unit, a ≤ Σu, and |b| ≤ Σ|demand| + Σcapacity.
        """
        return 2 * self._total_amount * max(self._total_u, 1) * self._unit + 1

    def most_violated(self, y: Exact, spread: Exact) -> Bound | None:
        """The cut that (y, λ) violates most, or ``None`` if a flow exists. One minimum cut."""
        return self._obvious(y) or self._by_minimum_cut(y, spread, self._scaled(y, spread), settle=False)

    def any_violated(self, y: Exact, spread: Exact) -> Bound | None:
        """Like :meth:`most_violated`, but content with any violated cut that comes cheaper."""
        if obvious := self._obvious(y):
            return obvious
        scaled = self._scaled(y, spread)
        return self._single_node(scaled) or self._by_minimum_cut(y, spread, scaled, settle=True)

    def flow(self, y: Exact, spread: Exact) -> tuple[Exact, ...]:
        """A flow at a feasible point (y, λ); free if that was the last feasible point tried."""
        if self._feasible is None or self._feasible[:2] != (y, spread):
            self._feasible = None
            self.most_violated(y, spread)
        if self._feasible is None:
            raise AssertionError("no flow exists at the point that the search ended on")
        _, _, scaled, above_lower = self._feasible
        return exact_quotients(scaled.lower + above_lower, scaled.denominator)

    def cut_of(self, bound: Bound) -> tuple[NodeSet, tuple[int, ...]]:
        if not isinstance(bound.witness, CutWitness):
            return (), ()
        return tuple(compress(self.instance.nodes, bound.witness.inside.tolist())), bound.witness.saturated

    def certificate(self, proof: Mix) -> CutMix:
        return CutMix(
            tuple(WeightedCut(w, *self.cut_of(b)) for w, b in proof if isinstance(b.witness, CutWitness)),
            tuple(WeightedArc(w, b.witness) for w, b in proof if isinstance(b.witness, int)),
            any(b.witness is None for _, b in proof),
        )

    def _obvious(self, y: Exact) -> Bound | None:
        if imbalance := int(self._b.sum()):
            return Bound(0, 0, ratio(abs(imbalance), self._scale))
        if self._ceiling is not None and y > self._ceiling[0]:
            return Bound(0, -1, -self._ceiling[0], self._ceiling[1])
        return None

    def _scaled(self, y: Exact, spread: Exact) -> _Scaled:
        low, high = Fraction(y, self._unit), Fraction(y + spread, self._unit)
        denominator = lcm(low.denominator, high.denominator, self._scale)
        bottom, top, factor = int(low * denominator), int(high * denominator), denominator // self._scale
        unlimited = 2 * (self._total_u + 1) * (top + 1) + (self._total_amount + 1) * factor
        kind = integer_type(unlimited * (2 + int(self._weightless.sum())))
        u = self._u.astype(kind)
        lower, upper = u * bottom, u * top
        upper[self._weightless] = unlimited
        limits = self._limits.astype(kind) * factor
        saturated = np.zeros(len(u), dtype=bool)
        saturated[self._capped] = limits <= upper[self._capped]
        upper[self._capped] = np.minimum(upper[self._capped], limits)
        need = self._b.astype(kind) * factor - self._k.astype(kind) * bottom
        return _Scaled(denominator, lower, upper - lower, need, saturated)

    def _by_minimum_cut(self, y: Exact, spread: Exact, scaled: _Scaled, settle: bool) -> Bound | None:
        self.work += 1
        n, m = self.instance.n, self.instance.m
        # Arcs run from s to P, and from N (not P: erratum, §3.4) to t.
        supply, demand = np.maximum(-scaled.need, 0), np.maximum(scaled.need, 0)
        capacities = np.r_[scaled.room, supply, demand]
        for cut in improving_cuts(n + 2, self._all_tails, self._all_heads, capacities, n, n + 1):
            if settle and (bound := self._bound(~cut.source_side[:n], scaled)):
                return bound
        if cut.value < demand.sum():
            return self._bound(~cut.source_side[:n], scaled)
        self._feasible = y, spread, scaled, cut.flow[:m]
        return None

    def _single_node(self, scaled: _Scaled) -> Bound | None:
        """The most violated among the sets {v} and V − {v}, if any is."""
        n = self.instance.n
        room = np.where(self._tails == self._heads, 0, scaled.room)
        starved = scaled.need - self._at_nodes(self._heads, room)
        flooded = -scaled.need - self._at_nodes(self._tails, room)
        excess = np.r_[starved, flooded]
        if not n or excess[worst := int(np.argmax(excess))] <= 0:
            return None
        single = np.arange(n) == worst % n
        return self._bound(single if worst < n else ~single, scaled)

    def _bound(self, inside: Mask, scaled: _Scaled) -> Bound | None:
        """The inequality of a node set, if it is violated."""
        entering = inside[self._heads] & ~inside[self._tails]
        if scaled.need[inside].sum() <= scaled.room[entering].sum():
            return None
        full = entering & scaled.saturated
        a = int(self._u[entering & ~full].sum())
        k = int(self._k[inside].sum()) - int(self._u[full].sum())
        b = int(self._b[inside].sum()) - int(self._limits[full[self._capped]].sum())
        witness = CutWitness(inside, tuple(np.flatnonzero(full).tolist()))
        return Bound(ratio(a, self._unit), ratio(k, self._unit), ratio(b, self._scale), witness)

    def _at_nodes(self, ends: Integers, amounts: Integers) -> Integers:
        totals = np.zeros(self.instance.n, dtype=amounts.dtype)
        np.add.at(totals, ends, amounts)
        return totals
