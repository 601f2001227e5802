"""The spanning trees, priced by Kruskal's algorithm, and the subtour sets, separated by Padberg and Wolsey's cuts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations
from math import comb, lcm
from random import Random

import networkx as nx

from lp_models.core.program import Key
from lp_models.packings.clutter import LISTED, Clutter
from reference.records.graph import Skeleton
from reference.records.numbers import Exact

_TRIES = 20


def forest(graph: Skeleton, edges: Iterable[int]) -> tuple[list[int], list[frozenset[int]]]:
    """Those of the edges that, taken in order, close no cycle; and their components."""
    joined, kept = nx.utils.UnionFind(range(graph.n)), []
    for e in edges:
        if joined[graph.tails[e]] != joined[graph.heads[e]]:
            joined.union(graph.tails[e], graph.heads[e])
            kept.append(e)
    return kept, sorted(map(frozenset, joined.to_sets()), key=min)


def inside(graph: Skeleton, side: frozenset[int]) -> list[int]:
    """E[S], loops included."""
    return [e for e in range(graph.m) if graph.tails[e] in side and graph.heads[e] in side]


class Trees(Clutter):
    """A key is ``("edges", tree)``."""

    def edges(self, key: Key) -> list[int]:
        if key[0] != "edges" or not len(key[1]) == len(forest(self.instance, key[1])[0]) == self.instance.n - 1:
            raise ValueError(f"{key} is not a spanning tree")
        return sorted(key[1])

    def listing(self) -> list[Key] | None:
        graph = self.instance
        if len(forest(graph, range(graph.m))[1]) > 1:
            return []
        if comb(graph.m, graph.n - 1) > LISTED:
            return None
        chosen = combinations(range(graph.m), graph.n - 1)
        return [("edges", frozenset(edges)) for edges in chosen if len(forest(graph, edges)[1]) == 1]

    def start(self) -> list[Key]:
        return self._greedy_packing

    @cached_property
    def _greedy_packing(self) -> list[Key]:
        """Each tree takes the edges that are least used so far, and those over their capacity last."""
        graph, rng, trees = self.instance, Random(0), []
        used, limits = [0] * graph.m, list(map(float, graph.capacity))
        for count in range(1, 2 * graph.m):
            order = sorted(range(graph.m), key=lambda e: (used[e] >= limits[e] * count, used[e] + rng.random()))
            trees.append(("edges", frozenset(tree := forest(graph, order)[0])))
            for e in tree:
                used[e] += 1
        return list(dict.fromkeys(trees))

    def lighter(self, weights: Sequence[Exact], threshold: Exact) -> list[Key]:
        """The lightest tree, and others like it that avoid the edges of those before."""
        graph, found = self.instance, []
        scale = lcm(*{w.denominator for w in weights})
        whole, used = [int(w * scale) for w in weights], [0] * graph.m
        for _ in range(_TRIES):
            tree = forest(graph, sorted(range(graph.m), key=lambda e: (whole[e], used[e])))[0]
            if sum(whole[e] for e in tree) >= threshold * scale:
                break
            found.append(("edges", frozenset(tree)))
            for e in tree:
                used[e] += 1
        return list(dict.fromkeys(found))


def heavy_sets(graph: Skeleton, x: Sequence[Exact], unit: Exact) -> list[frozenset[int]]:
    """Sets with x(E[S]) > unit·(|S| − 1), if there are any.

    Twice the excess of S is Σ (x(δ(v)) − 2·unit) − x(δ(S)) + 2·unit. Each node in turn is held inside S by one
    minimum cut, and is then deleted.
    """
    scale = lcm(unit.denominator, *{amount.denominator for amount in x})
    t, found = (
        int(unit * scale),
        [frozenset([u]) for u, v, w in zip(graph.tails, graph.heads, x, strict=True) if u == v and w],
    )
    rest = nx.empty_graph(graph.n)
    for u, v, amount in zip(graph.tails, graph.heads, x, strict=True):
        if amount and u != v:
            rest.add_edge(u, v, capacity=int(amount * scale) + rest.get_edge_data(u, v, {"capacity": 0})["capacity"])
    while degree := dict(rest.degree(weight="capacity")):
        if light := [v for v in degree if degree[v] <= t]:  # A heavy set stays heavy without one of these.
            rest.remove_node(light[0])
            continue
        root, network = max(degree, key=degree.__getitem__), nx.Graph(rest)
        network.add_edges_from(
            (v, "in" if d > 2 * t else "out", {"capacity": abs(d - 2 * t)}) for v, d in degree.items()
        )
        network.add_node("out")
        network.add_edge("in", root, capacity=4 * sum(degree.values()))
        side = frozenset(nx.minimum_cut(network, "in", "out")[1][0] - {"in"})
        if sum(c for *_, c in rest.subgraph(side).edges(data="capacity")) > t * (len(side) - 1):
            found.append(side)
        rest.remove_node(root)
    return list(dict.fromkeys(found))
