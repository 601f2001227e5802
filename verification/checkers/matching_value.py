"""Checks the packing value of perfect matchings (Algorithm 7): amounts on the edges that are a packing, and prices.

Amounts that add up to the same value at every node are a packing if they lie on a bipartite subgraph (Birkhoff's
theorem). Otherwise the packing itself has to be shown.
"""

from __future__ import annotations

from collections.abc import Sequence

from . import matching_packing
from .claim import Claim
from .exact import Exact, quotient, whole
from .packings import MEMBERS, Instance, check_packing, check_within, require_matching, require_optimal
from .prices import PRICES, colour_classes
from .refusal import require

DIRECTED = False
MEANING = matching_packing.MEANING
PRIMAL, DUAL = {"flow": "per edge", "packing": (MEMBERS, None)}, PRICES

read = matching_packing.read


def check(instance: Instance, claim: Claim) -> None:
    require_optimal(claim)
    if claim.primal.packing is None:
        check_regular(instance, claim.primal.flow, claim.value)
    else:
        load = check_packing(instance, claim.primal.packing, claim.value, require_matching)
        require(load == claim.primal.flow, "vector", "the flow is not the sum of the packing")
    matching_packing.check_upper_bound(instance, claim)


def check_regular(instance: Instance, flow: Sequence[Exact], value: Exact) -> None:
    graph = instance.graph
    shares, common = whole(flow)
    require(min(shares, default=0) >= 0, "sign", "an edge carries a negative amount")
    check_within(flow, instance.capacity, "capacity")
    for node, edges in zip(graph.nodes, graph.around, strict=True):
        degree = quotient(sum(map(shares.__getitem__, edges)), common)
        require(degree == value, "degree", "node {} has {}, not {}", node, degree, value)
    support = [e for e, x in enumerate(shares) if x]
    colour = {v: c for component in colour_classes(graph, support) for v, c in component.items()}
    bipartite = all(colour[graph.tails[e]] != colour[graph.heads[e]] for e in support)
    require(bipartite, "bipartite", "the flow has an odd cycle, so it needs its packing shown")
