"""Prices: p on nodes (for matchings only), z ≥ 0 on T-cuts, and y ≥ 0 on edges.

The *load* of an edge uv is p(u) + p(v) plus the z of the cuts that it crosses. A perfect matching has one edge at
each node, and like any T-join at least one across each T-cut. So its edges have a total load of at least Σp + Σz.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .exact import Exact, quotients, total, whole
from .graph import Graph
from .packings import CUTS, Instance, check_within, cut_loads
from .refusal import require

PRICES = {"edges": ("numbers", ()), "nodes": ("numbers", ()), "cuts": CUTS, "side": ("nodes", None)}


class Priced(NamedTuple):
    """``least`` is Σp + Σz, and ``paid`` is Σ capacity·y."""

    p: Sequence[Exact]
    y: Sequence[Exact]
    least: Exact
    paid: Exact


def check_prices(instance: Instance, dual: Any, costs: Sequence[Exact], matchings: bool) -> Priced:
    """No edge's load exceeds its cost plus its y. Prices that are left out are 0, unless a ``side`` stands for them."""
    graph = instance.graph
    from_side = matchings and dual.side and not dual.nodes
    p = lemma_6_2(graph, dual.side) if from_side else dual.nodes or [0] * graph.n
    require(matchings or not any(p), "node prices", "a T-join has no fixed degrees, so nodes have no prices")
    load = edge_loads(instance, p, dual.cuts)
    if dual.side is not None and not from_side:
        require(set(dual.side) == {v for v, x in enumerate(p) if x}, "side", "the side is not where nodes have prices")
    y = dual.edges or [max(x, 0) if from_side else 0 for x in load]
    require(len(y) == graph.m, "length", "{} numbers for {} edges", len(y), graph.m)
    require(min(y, default=0) >= 0, "multiplier", "the price of an edge is negative")
    check_within(load, [cost + price for cost, price in zip(costs, y, strict=True)], "price")
    paid = total(u * price for u, price in zip(instance.capacity, y, strict=True))
    return Priced(p, y, total([*p, *(cut.weight for cut in dual.cuts)]), paid)


def edge_loads(instance: Any, p: Sequence[Exact], cuts: Any) -> list[Exact]:
    """A loop has no load, since no perfect matching has a loop."""
    graph = instance.graph
    require(len(p) == graph.n, "length", "{} numbers for {} nodes", len(p), graph.n)
    shares, common = whole([*p, *cut_loads(instance, cuts)])
    ends = zip(shares[graph.n :], graph.tails, graph.heads, strict=True)
    return quotients([0 if u == v else z + shares[u] + shares[v] for z, u, v in ends], common)


def lemma_6_2(graph: Graph, Z: Sequence[int]) -> list[Exact]:
    """The prices for which a cut Z of a bipartite graph stands: 1/k(Z) on Z ∩ S, and −1/k(Z) on the rest of Z.

    In each component, S is the colour class of which Z holds more. The prices are checked like any others, so
    nothing rests on this choice.
    """
    inside, sign = set(Z), [0] * graph.n
    for component in colour_classes(graph, range(graph.m)):
        k = sum(colour for v, colour in component.items() if v in inside)
        for v in inside.intersection(component):
            sign[v] = component[v] * ((k > 0) - (k < 0))
    require(k := sum(sign), "side", "the side has as many nodes of one colour as of the other")
    return [Fraction(s, k) for s in sign]


def colour_classes(graph: Graph, edges: Sequence[int]) -> list[dict[int, int]]:
    """The components that these edges form, each coloured +1 and −1 in turn along a spanning tree."""
    neighbours: list[list[int]] = [[] for _ in graph.nodes]
    for e in edges:
        neighbours[graph.tails[e]].append(graph.heads[e])
        neighbours[graph.heads[e]].append(graph.tails[e])
    seen, components = set[int](), []
    for root in range(graph.n):
        if root not in seen:
            colour, reached = {root: 1}, [root]
            for u in reached:
                for v in neighbours[u]:
                    if v not in colour:
                        colour[v] = -colour[u]
                        reached.append(v)
            seen.update(reached)
            components.append(colour)
    return components
