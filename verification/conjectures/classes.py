"""A class of graphs that a search keeps to, and random members of it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, fields
from itertools import combinations
from random import Random

import networkx as nx

from reference.records.errors import InputError
from reference.records.graph import Graph, Node, numbered_graph, ordered_edges
from verification.generators.digraphs import node_count


def require_whole(name: str, value: object, least: int) -> None:
    if type(value) is not int or value < least:
        raise InputError(f"{name} is {value!r}, not a whole number of at least {least}")


@dataclass(frozen=True, kw_only=True)
class GraphClass:
    """Only ``acyclic`` and ``simple`` look at directions. For the others, two opposite arcs are one edge."""

    simple: bool = False
    connected: bool = False
    bipartite: bool = False
    planar: bool = False
    acyclic: bool = False
    degree: int | None = None
    edge_connectivity: int = 0

    def __post_init__(self) -> None:
        require_whole("edge_connectivity", self.edge_connectivity, 0)
        require_whole("degree", 0 if self.degree is None else self.degree, 0)

    def __bool__(self) -> bool:
        """Whether it excludes any graph."""
        return bool(self.words())

    def __contains__(self, G: Graph) -> bool:
        if self.simple and G.number_of_edges() > simplified(G).number_of_edges():
            return False
        if self.acyclic and len(G) and not (nx.is_directed_acyclic_graph(G) if G.is_directed() else nx.is_forest(G)):
            return False
        if not (self.is_connected or self.bipartite or self.planar or self.degree is not None):
            return True
        H = _without_directions(G)
        return (
            len(H) > 0
            and (self.degree is None or all(d == self.degree for _, d in H.degree(weight="weight")))
            and (not self.is_connected or nx.is_connected(H))
            and (not self.bipartite or nx.is_bipartite(H))
            and (not self.planar or nx.is_planar(H))
            and (not self.edge_connectivity or (len(H) > 1 and nx.stoer_wagner(H)[0] >= self.edge_connectivity))
        )

    @property
    def is_connected(self) -> bool:
        return self.connected or self.edge_connectivity > 0

    def words(self) -> list[str]:
        """The adjectives."""
        named = [field.name for field in fields(GraphClass) if field.type == "bool" and getattr(self, field.name)]
        named += [f"{self.edge_connectivity}-edge-connected"] * bool(self.edge_connectivity)
        return named + [f"{self.degree}-regular"] * (self.degree is not None)

    def drawn(self, rng: Random, size: int, directed: bool, density: float) -> Graph:
        """A simple graph of at most ``size`` nodes that is likely to be a member. ``density`` is between 0 and 1."""
        n = node_count(rng, size, least=1)
        H = self._grown(rng, n, density, directed) if self.degree is None else self._regular(rng, n, self.degree)
        G, rank = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph), rng.sample(range(n), n)
        for u, v in H.edges:
            arcs = [(rank[u], rank[v]), (rank[v], rank[u])][:: 1 if u < v else -1]
            G.add_edges_from(arcs[:1] if self.acyclic else rng.sample(arcs, rng.choice([1, 1, 2])))
        return G

    def _grown(self, rng: Random, n: int, density: float, directed: bool) -> Graph:
        """A tree if it has to be connected, and then random edges that keep it a member or bring it nearer to one."""
        H = nx.empty_graph(n)
        if self.is_connected:
            H = nx.random_labeled_tree(n, seed=rng)
        side = nx.bipartite.color(H) if self.is_connected else {v: rng.randrange(2) for v in H}
        pairs = [(u, v) for u, v in combinations(H, 2) if not self.bipartite or side[u] != side[v]]
        rng.shuffle(pairs)
        kept = GraphClass(planar=self.planar, acyclic=self.acyclic and not directed)
        pairs = pairs[: 12 * n] if kept else pairs  # Later ones would nearly all be refused.
        wanted, enough = round(density * len(pairs)), GraphClass(edge_connectivity=self.edge_connectivity)
        for i, (u, v) in enumerate(pairs):
            if i >= wanted and min(d for _, d in H.degree) >= self.edge_connectivity and H in enough:
                break
            if not H.has_edge(u, v):
                H.add_edge(u, v)
                if kept and H not in kept:
                    H.remove_edge(u, v)
        return H

    def _regular(self, rng: Random, n: int, degree: int) -> Graph:
        """Without edges, if there is none on n nodes."""
        if not self.bipartite:
            return nx.empty_graph(n) if n * degree % 2 or n <= degree else nx.random_regular_graph(degree, n, seed=rng)
        if n % 2 or (half := n // 2) < degree:
            return nx.empty_graph(n)
        H = nx.Graph((v, half + (v + shift) % half) for v in range(half) for shift in range(degree))
        for _ in range(n * degree):  # Two nodes of one side exchange a neighbour.
            u, v = rng.randrange(half), rng.randrange(half)
            if own := sorted(set(H[u]) - set(H[v])):
                x, y = rng.choice(own), rng.choice(sorted(set(H[v]) - set(H[u])))
                H.remove_edges_from([(u, x), (v, y)])
                H.add_edges_from([(u, y), (v, x)])
        return H


ANY = GraphClass()


def simplified(G: Graph) -> Graph:
    """Without its loops, and with only the first of any parallel edges."""
    first: dict[object, tuple[Node, Node, dict[str, object]]] = {}
    for (u, v, *_), data in zip(*ordered_edges(G), strict=True):
        if u != v:
            first.setdefault((u, v) if G.is_directed() else frozenset((u, v)), (u, v, data))
    return numbered_graph(G.is_directed(), G.nodes(data=True), first.values(), G.graph)


def _without_directions(G: Graph) -> Graph:
    """An edge's weight is the number of edges that it stands for."""
    H, copies = nx.empty_graph(list(G)), Counter(iter(G.edges()))
    H.add_weighted_edges_from((u, v, max(k, copies[v, u])) for (u, v), k in copies.items())
    return H
