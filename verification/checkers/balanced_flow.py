"""Checks a balanced flow (§3): a flow of the stated spread, and inequalities that add up to λ ≥ that spread."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .refusal import expect, require
from .spread import (
    ARCS,
    Inequality,
    Network,
    arc_inequality,
    check_bound,
    check_spread,
    crossing,
    cut_inequality,
    net_inflows,
    summed,
)

DIRECTED = True
MEANING = "the least spread, max c(e)x(e) − min c(e)x(e), of a flow x that meets the demands within the arcs' bounds"
PRIMAL = {"flow": "per edge", "y": ("number", None)}
DUAL = {
    "cuts": ([{"weight": "weight", "side": "nodes", "saturated": ("edges", ()), "held": ("edges", ())}], ()),
    "arcs": ARCS,
    "floors": ARCS,
    "unbalanced": ("flag", False),
}


@dataclass
class Instance(Network):
    demand: tuple[Exact, ...]
    lower: tuple[Exact, ...]


def read(graph: Graph, y: Exact | None = None) -> Instance:
    weight, capacity, lower = graph.amounts("weight", "weight"), graph.limits("capacity"), graph.floors()
    for e, (least, most) in enumerate(zip(lower, capacity, strict=True)) if any(lower) else ():
        expect(most is None or least <= most, "the lower bound of edge {} is above its capacity", e)
    return Instance(graph, weight, capacity, y, graph.demands(), lower)


def check(instance: Instance, claim: Claim) -> None:
    if claim.primal:
        check_flow(instance, claim.primal.flow)
        check_spread(instance, claim.primal, claim.value)
    check_bound(summed(inequalities(instance, claim.dual)), claim.value, None)


def check_flow(instance: Instance, flow: Sequence[Exact]) -> None:
    for node, net, demand in zip(instance.graph.nodes, net_inflows(instance, flow), instance.demand, strict=True):
        require(net == demand, "conservation", "node {} receives {} but demands {}", node, net, demand)
    for e, (x, least) in enumerate(zip(flow, instance.lower, strict=True)) if any(instance.lower) else ():
        require(x >= least, "lower", "edge {} carries {}, below {}", e, x, least)


def need(instance: Instance, side: Sequence[int]) -> Exact:
    return total(instance.demand[v] for v in side)


def side_inequality(instance: Instance, cut: Any) -> Inequality:
    """A *held* leaving arc takes at least its lower bound, in place of y/c."""
    a, k, b = cut_inequality(instance, cut.side, need(instance, cut.side), cut.saturated)
    leaving, c, lower = set(crossing(instance.graph, cut.side)[1] if cut.held else ()), instance.weight, instance.lower
    for e in cut.held:
        require(e in leaving and lower[e], "held", "edge {} does not leave the side with a lower bound", e)
    return Inequality(a, k + total(Fraction(1, c[e]) for e in cut.held if c[e]), b + total(lower[e] for e in cut.held))


def floor_inequality(instance: Instance, e: int) -> Inequality:
    """y + λ ≥ c(e)x(e) ≥ c(e)·l(e)."""
    require(floor := instance.weight[e] * instance.lower[e], "floor", "edge {} does not hold y + λ up", e)
    return Inequality(1, 1, floor)


def inequalities(instance: Instance, dual: Any) -> list[tuple[Exact, Inequality]]:
    """The certificate's multipliers, each with its inequality derived afresh from the instance."""
    terms = [(cut.weight, side_inequality(instance, cut)) for cut in dual.cuts]
    terms += [(arc.weight, arc_inequality(instance, arc.edge)) for arc in dual.arcs]
    terms += [(arc.weight, floor_inequality(instance, arc.edge)) for arc in dual.floors]
    if dual.unbalanced:  # The net inflows of any flow sum to 0.
        require(surplus := total(instance.demand), "imbalance", "the demands do sum to 0")
        terms.append((1, Inequality(0, 0, max(surplus, -surplus))))
    return terms
