"""Checks a balanced flow (§3): a flow of the stated spread, and inequalities that add up to λ ≥ that spread."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .refusal import require
from .spread import (
    ARCS,
    Inequality,
    Network,
    arc_inequality,
    check_bound,
    check_spread,
    cut_inequality,
    net_inflows,
    summed,
)

DIRECTED = True
MEANING = "the least spread, max c(e)x(e) − min c(e)x(e), of a flow x that meets the demands within the capacities"
PRIMAL = {"flow": "per edge", "y": ("number", None)}
DUAL = {
    "cuts": ([{"weight": "weight", "side": "nodes", "saturated": ("edges", ())}], ()),
    "arcs": ARCS,
    "unbalanced": ("flag", False),
}


@dataclass
class Instance(Network):
    demand: tuple[Exact, ...]


def read(graph: Graph, y: Exact | None = None) -> Instance:
    return Instance(graph, graph.amounts("weight", "weight"), graph.limits("capacity"), y, graph.demands())


def check(instance: Instance, claim: Claim) -> None:
    if claim.primal:
        check_flow(instance, claim.primal.flow)
        check_spread(instance, claim.primal, claim.value)
    check_bound(summed(inequalities(instance, claim.dual)), claim.value, None)


def check_flow(instance: Instance, flow: Sequence[Exact]) -> None:
    for node, net, demand in zip(instance.graph.nodes, net_inflows(instance, flow), instance.demand, strict=True):
        require(net == demand, "conservation", "node {} receives {} but demands {}", node, net, demand)


def need(instance: Instance, side: Sequence[int]) -> Exact:
    return total(instance.demand[v] for v in side)


def inequalities(instance: Instance, dual: Any) -> list[tuple[Exact, Inequality]]:
    """The certificate's multipliers, each with its inequality derived afresh from the instance."""
    terms = [
        (cut.weight, cut_inequality(instance, cut.side, need(instance, cut.side), cut.saturated)) for cut in dual.cuts
    ]
    terms += [(arc.weight, arc_inequality(instance, arc.edge)) for arc in dual.arcs]
    if dual.unbalanced:  # The net inflows of any flow sum to 0.
        require(surplus := total(instance.demand), "imbalance", "the demands do sum to 0")
        terms.append((1, Inequality(0, 0, max(surplus, -surplus))))
    return terms
