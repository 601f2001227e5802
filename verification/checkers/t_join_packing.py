"""Checks a packing of T-joins (§5) against a T-cut of the same capacity, which each of the joins crosses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .packings import PACKING, Instance, check_packing, odd_cut, require_join, require_optimal
from .refusal import require

DIRECTED = False
MEANING = "the greatest total weight of T-joins that fit within the capacities"
PRIMAL, DUAL = PACKING, {"side": "nodes"}


def read(graph: Graph) -> Instance:
    return Instance(graph, graph.terminals(), graph.amounts("capacity", "capacity"))


def check(instance: Instance, claim: Claim) -> None:
    require_optimal(claim)
    check_pair(instance, claim.primal.packing, claim.dual.side, claim.value)


def check_pair(instance: Instance, joins: Any, side: Sequence[int], value: Exact) -> None:
    check_packing(instance, joins, value, require_join)
    capacity = total(instance.capacity[e] for e in odd_cut(instance, side))
    require(capacity == value, "cut", "the cut has the capacity {}, not {}", capacity, value)
