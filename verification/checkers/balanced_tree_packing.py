"""Checks a balanced packing of spanning trees (§8), against a partition that holds the greatest load z up, and a node
set or an edge that holds the least load y down.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .balanced_packing import Instance, check_loads, read_balanced
from .claim import Claim
from .exact import Exact, total
from .packings import PACKING
from .refusal import require

DIRECTED = False
MEANING = "the least spread of the edge loads of spanning trees of total weight 1 that fit within the capacities"
PRIMAL = PACKING
DUAL = {"parts": (["nodes"], ()), "saturated": ("edges", ()), "side": ("nodes", None), "edge": ("edge", None)}

read = read_balanced


def check(instance: Instance, claim: Claim) -> None:
    free, need = partition_bound(instance, claim.dual)
    y = least_load_bound(instance, claim.dual)
    if not claim.primal:
        return require(not free and need > 0, "contradiction", "{} edges can still carry the missing {}", free, need)
    check_loads(instance, claim, require_tree)
    bound = Fraction(need, free) - y if free and y is not None else 0
    return require(bound == claim.value, "bound", "the certificate proves {}, not {}", bound, claim.value)


def require_tree(instance: Instance, edges: Sequence[int]) -> None:
    """n − 1 edges that reach every node."""
    graph = instance.graph
    neighbours: dict[int, list[int]] = {v: [] for v in range(graph.n)}
    for e in edges:
        neighbours[graph.tails[e]].append(graph.heads[e])
        neighbours[graph.heads[e]].append(graph.tails[e])
    reached = [0]
    for v in reached:
        reached += neighbours.pop(v, ())
    require(len(edges) == graph.n - 1 and not neighbours, "tree", "{} is no spanning tree", edges)


def partition_bound(instance: Instance, dual: Any) -> tuple[int, Exact]:
    """A tree has at least |P| − 1 edges between the parts. So the first number times z is at least the second."""
    graph, parts = instance.graph, dual.parts or [range(instance.graph.n)]
    part = {v: i for i, nodes in enumerate(parts) for v in nodes}
    require(all(parts) and len(part) == sum(map(len, parts)) == graph.n, "partition", "the parts are no partition")
    across = {e for e in range(graph.m) if part[graph.tails[e]] != part[graph.heads[e]]}
    for e in dual.saturated:
        require(e in across and instance.capacity[e] is not None, "saturated", "edge {} crosses under no capacity", e)
    return len(across) - len(dual.saturated), len(parts) - 1 - total(instance.capacity[e] for e in dual.saturated)


def least_load_bound(instance: Instance, dual: Any) -> Exact | None:
    """A tree has at most |S| − 1 edges within a set S; and no edge carries more than its capacity."""
    if dual.edge is not None:
        require(dual.side is None, "side", "the certificate has both a side and an edge")
        require((limit := instance.capacity[dual.edge]) is not None, "ceiling", "edge {} has no capacity", dual.edge)
        return limit  # type: ignore[no-any-return]
    if dual.side is None:
        return None
    graph, side = instance.graph, set(dual.side)
    inside = sum(u in side and v in side for u, v in zip(graph.tails, graph.heads, strict=True))
    require(inside, "side", "no edge lies within the side")
    return Fraction(len(side) - 1, inside)
