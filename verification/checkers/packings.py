"""What the checkers of §5–§8 share: packings within capacities, and odd cuts.

A T-join is a set of edges that has odd degree exactly at the terminals. A T-cut is a node set with an odd number of
terminals, and every T-join has an edge across it. A perfect matching is a T-join for T = V with one edge at each node.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .refusal import expect, require

MEMBERS = [{"weight": "weight", "edges": "edges"}]
PACKING = {"packing": (MEMBERS, ())}
CUTS = ([{"weight": "weight", "side": "nodes"}], ())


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
    """On each edge, the weight of the sets that hold it. The sums are taken in integers, for speed."""
    common, load = lcm(*{w.denominator for w in weights}), [0] * graph.m
    for w, edges in zip(weights, edge_sets, strict=True):
        share = w.numerator * (common // w.denominator)
        for e in edges:
            load[e] += share
    return [Fraction(x, common) for x in load]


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


def odd_cuts(instance: Any, sides: Iterable[Sequence[int]]) -> Iterator[frozenset[int]]:
    """The edges across each of these T-cuts.

    Moving a node across a cut toggles its edges, and the parity if it is a terminal. So each cut is found from the
    one before, which is quick where they are nested.
    """
    graph, last, across, odd = instance.graph, set[int](), set[int](), False
    terminals = instance.terminals
    for side in sides:
        for v in last ^ (last := set(side)):
            across ^= {e for e, other in graph.around[v] if other != v}
            odd ^= v in terminals
        require(odd, "odd", "{} holds an even number of terminals", odd or graph.named(side))
        yield frozenset(across)


def cut_loads(instance: Any, cuts: Any) -> list[Exact]:
    return loads(instance.graph, [cut.weight for cut in cuts], odd_cuts(instance, (cut.side for cut in cuts)))
