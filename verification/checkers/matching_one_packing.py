"""Checks a least-cost 1-packing of perfect matchings, (41)–(47), or the proof that there is none."""

from __future__ import annotations

from .claim import Claim
from .graph import Graph
from .one_packing import check_one_packing
from .packings import PACKING, Instance, all_nodes
from .prices import PRICES

DIRECTED = False
MEANING = "the least cost of perfect matchings of total weight 1 that fit within the capacities"
PRIMAL, DUAL = PACKING, PRICES


def read(graph: Graph) -> Instance:
    return Instance(graph, all_nodes(graph), graph.amounts("capacity", "capacity"), graph.amounts("cost", "cost"))


def check(instance: Instance, claim: Claim) -> None:
    check_one_packing(instance, claim, matchings=True)
