"""Instances, solutions and certificates of balanced network flows (§3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from reference.records.graph import CAPACITY, DEMAND, WEIGHT, Graph, GraphReader, NodeSet, Skeleton
from reference.records.numbers import Exact, ratio
from reference.records.result import Result


@dataclass(frozen=True)
class Arcs(Skeleton):
    """A digraph with weights c(e) ≥ 0 and capacities (``None``: unlimited)."""

    weight: tuple[Exact, ...]
    capacity: tuple[Exact | None, ...]

    def weighted(self, flow: Sequence[Exact]) -> list[Exact]:
        """c(e)x(e) on each arc."""
        return [ratio(c * x) for c, x in zip(self.weight, flow, strict=True)]

    def ceiling(self, e: int) -> Exact | None:
        """The most that c(e)x(e), and therefore y, can be; ``None`` if arc e sets no limit."""
        weight, capacity = self.weight[e], self.capacity[e]
        return 0 if weight == 0 else None if capacity is None else weight * capacity

    def lowest_ceiling(self) -> tuple[Exact, int] | None:
        """The least :meth:`ceiling`, with its arc."""
        limiting = (e for e, (c, cap) in enumerate(zip(self.weight, self.capacity, strict=True))
                    if cap is not None or not c)  # fmt: skip
        return min(((self.ceiling(e) or 0, e) for e in limiting), default=None)


@dataclass(frozen=True)
class FlowInstance(Arcs):
    """With the demands b(v) = inflow − outflow."""

    demand: tuple[Exact, ...]


def flow_instance(
    G: Graph, *, demand: str | None = DEMAND, weight: str | None = WEIGHT, capacity: str | None = CAPACITY
) -> FlowInstance:
    """Read an instance from a graph."""
    reader = GraphReader(G, directed=True)
    demands, arcs = reader.node_numbers(demand, 0), (reader.edge_numbers(weight, 1), reader.edge_limits(capacity))
    return FlowInstance(*reader.finish(), *arcs, demands)


@dataclass(frozen=True)
class Flow:
    """The flow x(e) at each edge position, and the least weighted flow y if it is stated."""

    flow: tuple[Exact, ...]
    y: Exact | None = None


@dataclass(frozen=True)
class MeanCut:
    """A flow of least spread above a given y, and a cut whose mean is that spread (empty if it is 0)."""

    flow: tuple[Exact, ...]
    side: NodeSet


@dataclass(frozen=True)
class WeightedCut:
    """A multiple of the inequality that the demand of a node set X imposes.

    With u = 1/c, and S the ``saturated`` ones among the arcs that enter X, every flow whose weighted values
    lie in [y, y + λ] has  u(entering − S)·(y + λ) − u(leaving)·y ≥ b(X) − capacity(S).
    Arcs of weight 0 count as u = 0, and one that enters X has to be in S.
    """

    weight: Exact
    side: NodeSet
    saturated: tuple[int, ...] = ()


@dataclass(frozen=True)
class WeightedArc:
    """A multiple of the inequality −y ≥ −c(e)·capacity(e), which is −y ≥ 0 on any arc of weight 0."""

    weight: Exact
    edge: int


@dataclass(frozen=True)
class CutMix:
    """Inequalities that add up to a·λ + k·y ≥ B.

    With a ≤ 1 and k ≤ 0 the sum proves λ ≥ B; with a = 0, k ≤ 0 and B > 0 it proves that no flow exists.
    For a given y, B − k·y takes the place of B and k is free. ``unbalanced`` is a proof of infeasibility
    on its own: the demands do not sum to 0.
    """

    cuts: tuple[WeightedCut, ...] = ()
    arcs: tuple[WeightedArc, ...] = ()
    unbalanced: bool = False


FlowResult: TypeAlias = Result[Flow, CutMix]
MeanCutResult: TypeAlias = Result[MeanCut, CutMix]
