"""The T-cuts. They are separated by Rizzi's recursion, which needs neither a cut tree nor a global minimum."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import lcm

import networkx as nx

from lp_models.core.program import Key, Point
from lp_models.packings.clutter import LISTED, Clutter
from reference.records.numbers import Exact
from reference.records.packing import WeightedSide


class OddCuts(Clutter):
    """A key is ``("cut", side)``, for the side without the first node.

    With an odd number of terminals, as for matchings on an odd number of nodes, V itself is the one member.
    """

    def key(self, side: Iterable[int]) -> Key:
        nodes, everything = frozenset(side), frozenset(range(self.instance.n))
        return "cut", everything - nodes if 0 in nodes and not self.instance.is_odd(everything) else nodes

    def edges(self, key: Key) -> list[int]:
        if key[0] != "cut" or not self.instance.is_odd(key[1]):
            raise ValueError(f"{key} is not a T-cut")
        return self.instance.boundary(key[1])

    def start(self) -> list[Key]:
        sides = [range(self.instance.n)] if len(self.instance.terminals) % 2 else []
        return list(dict.fromkeys(map(self.key, [*sides, *([v] for v in sorted(self.instance.terminals))])))

    def listing(self) -> list[Key] | None:
        n = self.instance.n
        if 2**n > 4 * LISTED or len(self.instance.terminals) % 2:
            return None
        sides = (side for size in range(n) for side in combinations(range(1, n), size))
        return [self.key(side) for side in sides if self.instance.is_odd(side)]

    def lighter(self, weights: Sequence[Exact], threshold: Exact) -> list[Key]:
        if threshold <= 0:
            return []
        scale = lcm(threshold.denominator, *(w.denominator for w in weights))
        arcs = zip(self.instance.tails, self.instance.heads, weights, strict=True)
        graph = nx.Graph()  # On plain integers, because NetworkX's minimum_cut can be wrong on floats.
        graph.add_nodes_from((v, {"nodes": frozenset([v])}) for v in range(self.instance.n))
        for u, v, weight in arcs:
            if weight and u != v:
                _add_capacity(graph, u, v, int(weight * scale))
        sides = [side for side in nx.connected_components(graph) if self.instance.is_odd(side)]
        return [self.key(side) for side in sides or self._light_sides(graph, int(threshold * scale))]

    def _light_sides(self, whole: nx.Graph, threshold: int) -> Iterator[frozenset[int]]:
        pending = [whole.subgraph(part).copy() for part in nx.connected_components(whole)]
        while pending:
            graph = pending.pop()
            while heavy := next(((u, v) for u, v, c in graph.edges(data="capacity") if c >= threshold), None):
                _merge(graph, heavy)
            odd = [v for v, nodes in graph.nodes(data="nodes") if self.instance.is_odd(nodes)]
            if not odd:
                continue
            value, sides = nx.minimum_cut(graph, odd[0], odd[-1], flow_func=nx.flow.edmonds_karp)
            side = frozenset().union(*(graph.nodes[v]["nodes"] for v in sides[0]))
            if value < threshold and not self.instance.is_odd(side):
                pending += [_merge(graph.copy(), sorted(part)) for part in sides]
                continue
            if value < threshold:
                yield side
            # No cut between the two is lighter, so any other cut of interest leaves them together.
            pending.append(_merge(graph, (odd[0], odd[-1])))

    def as_point(self, cuts: Iterable[WeightedSide]) -> dict[Key, Exact]:
        point: dict[Key, Exact] = {}
        for cut in cuts:
            key = self.key(self.instance.numbered(cut.side))
            point[key] = point.get(key, 0) + cut.weight
        return point

    def as_cuts(self, point: Point) -> tuple[WeightedSide, ...]:
        return tuple(WeightedSide(w, self.instance.named(key[1])) for key, w in point.items() if key[0] == "cut")


def _add_capacity(graph: nx.Graph, u: int, v: int, amount: int) -> None:
    graph.add_edge(u, v, capacity=amount + graph.get_edge_data(u, v, {"capacity": 0})["capacity"])


def _merge(graph: nx.Graph, nodes: Sequence[int]) -> nx.Graph:
    keep, *others = nodes
    for v in others:
        graph.nodes[keep]["nodes"] |= graph.nodes[v]["nodes"]
        for w, data in list(graph[v].items()):
            if w != keep:
                _add_capacity(graph, keep, w, data["capacity"])
        graph.remove_node(v)
    return graph
