"""What the checkers of §5–§8 share: packings within capacities, and odd cuts.

A T-join is a set of edges that has odd degree exactly at the terminals. A T-cut is a node set with an odd number of
terminals, and every T-join has an edge across it. A perfect matching is a T-join for T = V with one edge at each node.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .claim import Claim
from .exact import Exact, quotients, total, whole
from .graph import Graph
from .refusal import expect, require

MEMBERS = [{"weight": "weight", "edges": "edges"}]
PACKING = {"packing": (MEMBERS, ())}
CUTS = ([{"weight": "weight", "side": "node list"}], ())  # _cut_loads refuses a node that is listed twice.


@dataclass
class Instance:
    """``capacity`` and ``cost`` are empty where the problem has none."""

    graph: Graph
    terminals: frozenset[int]
    capacity: tuple[Exact, ...] = ()
    cost: tuple[Exact, ...] = ()


def all_nodes(graph: Graph) -> frozenset[int]:
    expect(graph.n, "the graph has no nodes")
    return frozenset(range(graph.n))


def require_optimal(claim: Claim) -> None:
    require(claim.primal, "status", "this problem is never infeasible; without a packing its value is 0")


def require_join(instance: Instance, edges: Sequence[int]) -> None:
    require(instance.graph.odd_nodes(edges) == instance.terminals, "join", "{} is no T-join", edges)


def require_matching(instance: Any, edges: Sequence[int]) -> None:
    graph = instance.graph
    ends = {*map(graph.tails.__getitem__, edges), *map(graph.heads.__getitem__, edges)}
    require(len(ends) == graph.n == 2 * len(edges), "matching", "{} is no perfect matching", edges)


def loads(graph: Graph, weights: Sequence[Exact], edge_sets: Iterable[Iterable[int]]) -> list[Exact]:
    """On each edge, the weight of the sets that hold it."""
    (shares, common), load = whole(weights), [0] * graph.m
    for share, edges in zip(shares, edge_sets, strict=True):
        for e in edges:
            load[e] += share
    return quotients(load, common)


def check_within(load: Sequence[Exact], limits: Sequence[Exact | None], condition: str) -> None:
    for e, (amount, limit) in enumerate(zip(load, limits, strict=True)):
        require(limit is None or amount <= limit, condition, "edge {} has the load {}, above {}", e, amount, limit)


def check_packing(
    instance: Any, packing: Any, weight: Exact, require_member: Callable[[Any, Any], None]
) -> list[Exact]:
    """Members of this total weight within the capacities. Gives each edge's load."""
    for member in packing:
        require_member(instance, member.edges)
    weights = [member.weight for member in packing]
    load = loads(instance.graph, weights, (member.edges for member in packing))
    check_within(load, instance.capacity, "capacity")
    require(total(weights) == weight, "total", "the weights sum to {}, not {}", total(weights), weight)
    return load


def odd_cut(instance: Any, side: Sequence[int]) -> list[int]:
    """The edges across a T-cut."""
    return [e for e, load in enumerate(_cut_loads(instance, [1], [side])) if load]


def cut_loads(instance: Any, cuts: Any) -> list[Exact]:
    """On each edge, the weight of the T-cuts that it crosses."""
    shares, common = whole([cut.weight for cut in cuts])
    return quotients(_cut_loads(instance, shares, [cut.side for cut in cuts]), common)


def _cut_loads(instance: Any, shares: Sequence[int], sides: Sequence[Sequence[int]]) -> list[int]:
    """Each cut is reached from the one before by moving nodes across, which is quick where they are nested.

    A node that moves takes each of its edges into the cut or out of it. An edge that comes in is charged the weight
    of all cuts from here on, and gets back what is left of that when it goes out. A loop does both at once.
    """
    graph, terminals, rest = instance.graph, instance.terminals, sum(shares)
    before, odd, crosses, load = set[int](), False, [False] * graph.m, [0] * graph.m
    for share, listed in zip(shares, sides, strict=True):
        distinct = len(side := set(listed)) == len(listed)
        require(distinct, "nodes", "a node is listed twice in {}", distinct or graph.named(listed))
        for v in _in_just_one(before, side):
            odd ^= v in terminals
            for e in graph.around[v]:
                crosses[e] = not crosses[e]
                load[e] += rest if crosses[e] else -rest
        require(odd, "odd", "{} holds an even number of terminals", odd or graph.named(side))
        before, rest = side, rest - share
    return load


def _in_just_one(first: set[int], second: set[int]) -> set[int]:
    """``first ^ second``, in one pass if one of them holds the other."""
    small, large = sorted((first, second), key=len)
    only = large - small
    return only if len(small) + len(only) == len(large) else only | (small - large)
