"""Checks a packing of perfect matchings (§6), in any graph, against prices of the same value.

If every perfect matching has y(M) ≥ 1, then a packing's weight is at most Σ capacity·y.
"""

from __future__ import annotations

from .claim import Claim
from .graph import Graph
from .packings import PACKING, Instance, all_nodes, check_packing, require_matching, require_optimal
from .prices import PRICES, check_prices
from .refusal import require

DIRECTED = False
MEANING = "the greatest total weight of perfect matchings that fit within the capacities"
PRIMAL, DUAL = PACKING, PRICES


def read(graph: Graph) -> Instance:
    return Instance(graph, all_nodes(graph), graph.amounts("capacity", "capacity"))


def check(instance: Instance, claim: Claim) -> None:
    require_optimal(claim)
    check_packing(instance, claim.primal.packing, claim.value, require_matching)
    check_upper_bound(instance, claim)


def check_upper_bound(instance: Instance, claim: Claim) -> None:
    prices = check_prices(instance, claim.dual, [0] * instance.graph.m, matchings=True)
    require(prices.least >= 1, "scale", "a perfect matching is only shown to cost {} < 1", prices.least)
    require(prices.paid == claim.value, "bound", "the certificate proves {}, not {}", prices.paid, claim.value)
