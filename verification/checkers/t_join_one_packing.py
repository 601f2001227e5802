"""Checks a least-cost 1-packing of T-joins, (31)–(37), or the proof that there is none."""

from __future__ import annotations

from .claim import Claim
from .graph import Graph
from .one_packing import check_one_packing
from .packings import PACKING, Instance
from .prices import PRICES

DIRECTED = False
MEANING = "the least cost of T-joins of total weight 1 that fit within the capacities"
PRIMAL, DUAL = PACKING, PRICES


def read(graph: Graph) -> Instance:
    return Instance(graph, graph.terminals(), graph.amounts("capacity", "capacity"), graph.amounts("cost", "cost"))


def check(instance: Instance, claim: Claim) -> None:
    check_one_packing(instance, claim, matchings=False)
