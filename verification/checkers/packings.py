"""What the checkers of §5–§7 share: packings within capacities, odd cuts, and prices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reference.records.graph import NodeSet
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import Prices, WeightedEdges, WeightedSide
from verification.checkers.refusal import edge_set, node_set, non_negative_weights, one_per_edge, require


def check_packing(
    instance: PackingInstance, packing: Sequence[WeightedEdges], total: Exact | None, matchings: bool
) -> list[Exact]:
    """T-joins, or perfect matchings, of this total weight within the capacities. Gives each edge's load."""
    non_negative_weights(member.weight for member in packing)
    load: list[Exact] = [0] * instance.m
    for member in packing:
        edges = edge_set(instance, member.edges)
        if matchings:
            require(instance.is_perfect_matching(edges), "matching", "{} is no perfect matching", member.edges)
        else:
            require(instance.is_join(edges), "join", "{} is no T-join", member.edges)
        for e in edges:
            load[e] += member.weight
    check_within(load, instance.capacity, "capacity")
    weight = sum(member.weight for member in packing)
    require(weight == total, "total", "the weights sum to {}, not {}", weight, total)
    return load


def check_within(load: Sequence[Exact], limits: Sequence[Exact], condition: str) -> None:
    for e, (amount, limit) in enumerate(zip(load, limits, strict=True)):
        require(amount <= limit, condition, "edge {} has the load {}, above {}", e, amount, limit)


def odd_cut(instance: PackingInstance, side: NodeSet) -> list[int]:
    """The edges of a T-cut."""
    nodes = node_set(instance, side)
    require(instance.is_odd(nodes), "odd", "{} holds an even number of terminals", side)
    return instance.boundary(nodes)


def cut_loads(instance: PackingInstance, cuts: Sequence[WeightedSide]) -> list[Exact]:
    non_negative_weights(cut.weight for cut in cuts)
    load: list[Exact] = [0] * instance.m
    for cut in cuts:
        for e in odd_cut(instance, cut.side):
            load[e] += cut.weight
    return load


def check_prices(
    instance: PackingInstance, prices: Prices, costs: Iterable[Exact], matchings: bool
) -> tuple[Exact, Exact]:
    """No edge's load exceeds its cost plus its price y. Gives Σp + Σz, and Σ capacity·y."""
    y, p = prices.edges or (0,) * instance.m, prices.nodes or (0,) * instance.n
    one_per_edge(instance, y)
    require(len(p) == instance.n, "length", "{} numbers for {} nodes", len(p), instance.n)
    require(matchings or not any(p), "node prices", "a T-join has no fixed degrees, so nodes have no prices")
    non_negative_weights(y)
    if prices.side is not None:
        priced = {v for v in range(instance.n) if p[v]}
        require(node_set(instance, prices.side) == priced, "side", "the side is not where the nodes have prices")
    ends = zip(cut_loads(instance, prices.cuts), instance.tails, instance.heads, strict=True)
    load = [0 if u == v else z + p[u] + p[v] for z, u, v in ends]  # No perfect matching has a loop.
    check_within(load, [cost + price for cost, price in zip(costs, y, strict=True)], "price")
    paid = sum(u * price for u, price in zip(instance.capacity, y, strict=True) if price)
    return sum(p) + sum(cut.weight for cut in prices.cuts), paid
