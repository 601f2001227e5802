"""The subtour rows x(E[S]) ≤ |S| − 1, separated by Padberg and Wolsey's minimum cuts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import networkx as nx

from lp_models.balanced.loads import Y, Z
from lp_models.balanced.trees import Trees
from lp_models.core.program import Family, Key, Point, support
from reference.records.graph import Skeleton
from reference.records.numbers import Exact, in_integers

#: Up to this many nodes every set is listed.
LISTED_NODES = 7


class Subtours:
    """A key is ``("set", S)``. ``some_optimum`` gives the loads, y and z of a best mix of trees, if there is any."""

    def __init__(self, trees: Trees, some_optimum: Callable[[], Point | None]) -> None:
        self._graph, self._trees, self._some_optimum = trees.instance, trees, some_optimum

    def family(self, add: Callable[[Key], None], sign: int) -> Family | None:
        """Add all sets; or, if they are too many, the likeliest ones, and return the family of the rest.

        ``sign`` turns the entries ``("x", e)`` of a point, or of multipliers, into loads.
        """
        graph, listed = self._graph, self._graph.n <= LISTED_NODES
        every = (frozenset(side) for size in range(1, graph.n + 1) for side in combinations(range(graph.n), size))
        for side in every if listed else dict.fromkeys(self._likely()):
            add(("set", side))

        def checked(key: Key) -> None:
            if key[0] != "set" or not key[1]:
                raise ValueError(f"{key} is no subtour set")
            add(key)

        def find(point: Point, ray: bool) -> list[Key]:
            x = [sign * point.get(("x", e), 0) for e in range(graph.m)]
            return [("set", side) for side in heavy_sets(graph, x, 0 if ray else 1)]

        def relocate(point: Point) -> Point | list[Key]:
            """Most loads are free to move, and cutting off their vertices one by one can take hundreds of rounds.

            So once the listed rows prove the spread of a mix of trees, which meets every row, that is the optimum.
            """
            best = self._some_optimum()
            if best is None or sign * (point.get(Z, 0) - sign * point.get(Y, 0)) != best[Z] - best[Y]:
                return find(point, False) or point
            return support({key: x if key == Y else sign * x for key, x in best.items()})

        return None if listed else Family(checked, find, relocate)

    def _likely(self) -> Iterator[frozenset[int]]:
        """The sets that Kruskal's algorithm forms when it goes by the loads of a greedy packing, and the loops."""
        graph, connected = self._graph, self._trees.listing() != []
        used = Counter(e for _, tree in (self._trees.start() if connected else ()) for e in tree)
        part = {v: frozenset([v]) for v in range(graph.n)}
        for e in sorted(range(graph.m), key=used.__getitem__):
            yield (joined := part[graph.tails[e]] | part[graph.heads[e]])
            part |= dict.fromkeys(joined, joined)


def heavy_sets(graph: Skeleton, x: Sequence[Exact], unit: Exact) -> list[frozenset[int]]:
    """Sets with x(E[S]) > unit·(|S| − 1), if there are any.

    Twice the excess of S is Σ (x(δ(v)) − 2·unit) − x(δ(S)) + 2·unit. Each node in turn is held inside S by one
    minimum cut, and is then deleted.
    """
    (t, *whole), _ = in_integers([unit, *x])
    found = [frozenset([u]) for u, v, w in zip(graph.tails, graph.heads, x, strict=True) if u == v and w]
    rest = nx.empty_graph(graph.n)
    for u, v, amount in zip(graph.tails, graph.heads, whole, strict=True):
        if amount and u != v:
            rest.add_edge(u, v, capacity=amount + rest.get_edge_data(u, v, {"capacity": 0})["capacity"])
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
