"""Checks a minimum T-join (§5.1) against weighted T-cuts that fit within the costs. Every T-join crosses them all."""

from __future__ import annotations

from .claim import Claim
from .exact import total
from .graph import Graph
from .packings import CUTS, Instance, check_within, cut_loads, require_join
from .refusal import require

DIRECTED = False
MEANING = "the least cost of a set of edges that has odd degree exactly at the terminals"
PRIMAL, DUAL = {"join": "edges"}, {"cuts": CUTS}


def read(graph: Graph) -> Instance:
    return Instance(graph, graph.terminals(), cost=graph.amounts("cost", "cost"))


def check(instance: Instance, claim: Claim) -> None:
    load, bound = cut_loads(instance, claim.dual.cuts), total(cut.weight for cut in claim.dual.cuts)
    if not claim.primal:
        return require(bound > 0 and not any(load), "contradiction", "the certificate has no T-cut without edges")
    require_join(instance, claim.primal.join)
    cost = total(instance.cost[e] for e in claim.primal.join)
    require(cost == claim.value, "cost", "the join costs {}, not {}", cost, claim.value)
    check_within(load, instance.cost, "price")
    return require(bound == claim.value, "bound", "the certificate proves {}, not {}", bound, claim.value)
