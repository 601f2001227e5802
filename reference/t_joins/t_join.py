"""A T-join of least cost, by shortest paths and a least perfect matching, and its dual (§5.1)."""

from __future__ import annotations

from collections.abc import Mapping

from reference.kernels.integers import over_common_denominator
from reference.kernels.metric import least_pairing, shortest_paths
from reference.records.graph import COST, Graph
from reference.records.instances import PackingInstance, Terminals, t_instance
from reference.records.numbers import ratio
from reference.records.packing import CutPacking, Join, WeightedSide
from reference.records.result import Result, Trace, require_method

METHODS = ("matching",)


class Paths:
    """Shortest paths from the terminals, along the edges that have a cost. Terminal i is ``T[i]``."""

    def __init__(self, instance: PackingInstance, cost: Mapping[int, int]) -> None:
        self.instance, self.cost = instance, cost
        self.T = sorted(instance.terminals)
        self._edge: dict[tuple[int, int], int] = {}
        for e in sorted(cost, key=cost.__getitem__):
            u, v = instance.tails[e], instance.heads[e]
            if u != v:
                self._edge.setdefault((min(u, v), max(u, v)), e)
        # Among the cheapest joins one with the fewest edges wins, which is acyclic (erratum: Algorithms 5–6).
        lengths = {ends: cost[e] * instance.n + 1 for ends, e in self._edge.items()}
        self.distance, self._before = shortest_paths(instance.n, lengths, self.T) if self.T else ([], [])
        self.between = [[row[t] for t in self.T] for row in self.distance]
        groups: dict[int, list[int]] = {}
        for i, row in enumerate(self.between):
            groups.setdefault(next(j for j, far in enumerate(row) if far >= 0), []).append(i)
        #: The terminals of each component.
        self.groups = list(groups.values())

    def odd_component(self) -> list[int] | None:
        """The nodes of a component with an odd number of terminals, which no T-join can serve."""
        odd = next((group for group in self.groups if len(group) % 2), None)
        return odd and [v for v, far in enumerate(self.distance[odd[0]]) if far >= 0]

    def cheapest_join(self) -> tuple[int, ...]:
        join: set[int] = set()
        for group in self.groups:
            for i, j in least_pairing(group, self.between):
                v = self.T[j]
                while v != self.T[i]:
                    u = self._before[i][v]
                    join ^= {self._edge[min(u, v), max(u, v)]}
                    v = u
        return tuple(sorted(join))


def moats(paths: Paths, group: list[int]) -> list[tuple[int, list[int]]]:
    """An optimal packing of T-cuts in one component, with doubled weights, by Sebő's theorem.

    Fix a terminal r, and let π(v) be the least cost of a join of T − r + v. The components of the level sets
    of π that miss r are T-cuts, and each gets the length of the range of levels at which it exists.
    """
    instance, n = paths.instance, paths.instance.n
    root, *others = group
    between = [[far // n for far in row] for row in paths.between]
    without = {i: sum(between[a][b] for a, b in least_pairing([j for j in others if j != i], between)) for i in others}
    reached = [v for v in range(n) if paths.distance[root][v] >= 0]
    level = {v: min(without[i] + paths.distance[i][v] // n for i in others) for v in reached}

    ends = ((instance.tails[e], instance.heads[e], cost) for e, cost in paths.cost.items())
    meetings = sorted((level[u] + level[v] + cost, u, v) for u, v, cost in ends if u in level)
    leader, component = {v: v for v in reached}, {v: (2 * level[v], [v]) for v in reached}
    packing = []
    for time, u, v in meetings:
        if leader[u] != leader[v]:
            large, small = sorted((leader[u], leader[v]), key=lambda w: -len(component[w][1]))
            for w in (large, small):
                if time > component[w][0] and w != leader[paths.T[root]]:
                    packing.append((time - component[w][0], list(component[w][1])))
            nodes = component.pop(small)[1]
            leader.update(dict.fromkeys(nodes, large))
            component[large][1].extend(nodes)
            component[large] = time, component[large][1]
    return packing


def min_t_join(
    G: Graph, T: Terminals = None, *, cost: str | None = COST, method: str = "matching", certify: bool = False
) -> Result[Join, CutPacking | None]:
    """An edge set of least cost in which exactly the terminals have odd degree.

    Parameters
    ----------
    G, T
        As in :func:`t_join_packing`, but T may be empty.
    cost
        The edge attribute with the non-negative costs (default 1).
    method
        ``"matching"``: |T| runs of Dijkstra's algorithm and one matching on T.
    certify
        Also compute ``dual``, a laminar packing of T-cuts of the same value, by |T| more matchings.

    Returns
    -------
    Result
        ``primal.join`` has no cycle. If a component has an odd number of terminals the status is
        ``"infeasible"``, and ``dual`` always holds that component.

    Examples
    --------
    >>> import networkx as nx
    >>> result = min_t_join(nx.path_graph(4), [0, 2], certify=True)
    >>> result.value, result.primal.join, sum(cut.weight for cut in result.dual.cuts)
    (2, (0, 1), 2)
    """
    require_method(method, METHODS)
    instance = t_instance(G, T, cost=cost, allow_empty=True)
    amounts, scale = over_common_denominator(instance.cost)
    paths = Paths(instance, dict(enumerate(amounts.tolist())))
    counts = {"shortest path trees": len(paths.T), "matchings": len(paths.groups)}
    if odd := paths.odd_component():
        proof = CutPacking((WeightedSide(1, instance.named(odd)),))
        return Result("min-t-join", "infeasible", None, None, proof, Trace(method), instance.edges)
    join, dual = paths.cheapest_join(), None
    if certify:
        cuts = [cut for group in paths.groups for cut in moats(paths, group)]
        dual = CutPacking(tuple(WeightedSide(ratio(w, 2 * scale), instance.named(side)) for w, side in cuts))
    value = ratio(sum(instance.cost[e] for e in join))
    return Result("min-t-join", "optimal", value, Join(join), dual, Trace(method, (), counts), instance.edges)
