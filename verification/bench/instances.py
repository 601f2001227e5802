"""The seeded instances of the benchmarks."""

from __future__ import annotations

from random import Random

import networkx as nx

from reference.records.graph import Graph
from reference.records.set_functions import SetFunction
from verification.generators.digraphs import Arcs, cycle, inflows, random_arcs


def _with_hidden_flow(rng: Random, n: int, arcs: Arcs) -> Graph:
    demands = inflows(n, arcs, [rng.randint(100, 200) for _ in arcs])
    G = nx.DiGraph()
    G.add_nodes_from((v, {"demand": demand}) for v, demand in enumerate(demands))
    G.add_edges_from(arcs)
    return G


def _distinct_arcs(rng: Random, n: int, m: int) -> Arcs:
    arcs: dict[tuple[int, int], None] = {}
    while len(arcs) < m:
        arcs |= dict.fromkeys(random_arcs(rng, n, m - len(arcs)))
    return list(arcs)


def random_network(rng: Random, arcs: int) -> Graph:
    """Five arcs a node, and demands from a hidden flow of 100–200 an arc."""
    n = max(arcs // 5, 6)
    return _with_hidden_flow(rng, n, _distinct_arcs(rng, n, arcs))


def weighted_network(rng: Random, arcs: int) -> Graph:
    """Weights from 1 to 1,000, whose reciprocals have a common denominator of some 1,400 bits."""
    G = random_network(rng, arcs)
    nx.set_edge_attributes(G, {arc: rng.randint(1, 1000) for arc in G.edges}, "weight")
    return G


def clustered_network(rng: Random, arcs: int) -> Graph:
    """Ten random networks joined by a few busy arcs, so that the cuts that matter are large sets."""
    n = max(arcs // 50, 6)
    inner = [(c * n + u, c * n + v) for c in range(10) for u, v in _cluster(rng, n, arcs // 10)]
    links = [(c * n + rng.randrange(n), d * n + rng.randrange(n)) for c, d in _distinct_arcs(rng, 10, 30)]
    G = _with_hidden_flow(rng, 10 * n, inner + links)
    for tail, head in links:  # Each link's extra flow starts and ends thinly spread over its two clusters.
        for _ in range(rng.randint(0, 300)):
            G.nodes[tail // n * n + rng.randrange(n)]["demand"] -= 1
            G.nodes[head // n * n + rng.randrange(n)]["demand"] += 1
    return G


def _cluster(rng: Random, n: int, m: int) -> Arcs:
    """A two-way ring and random arcs, so that no single node is a bottleneck."""
    ring = cycle(list(range(n)))
    return list(dict.fromkeys([*ring, *((v, u) for u, v in ring), *_distinct_arcs(rng, n, m)]))[:m]


def street_grid(rng: Random, nodes: int) -> Graph:
    """A square grid in which one street in five is one-way."""
    side, arcs = round(nodes**0.5), []
    for (a, b), (c, d) in nx.grid_2d_graph(side, side).edges:
        both = [(a * side + b, c * side + d), (c * side + d, a * side + b)]
        arcs += [rng.choice(both)] if rng.random() < 0.2 else both
    return _with_hidden_flow(rng, side * side, arcs)


def bipartite(rng: Random, side: int) -> Graph:
    """The union of five random perfect matchings, with capacities 50–100."""
    G = nx.Graph()
    G.add_nodes_from((v, {"bipartite": int(v >= side)}) for v in range(2 * side))
    for _ in range(5):
        partners = rng.sample(range(side, 2 * side), side)
        G.add_edges_from((s, t, {"capacity": rng.randint(50, 100)}) for s, t in enumerate(partners))
    return G


def regular_with_terminals(rng: Random, nodes: int) -> Graph:
    """6-regular, with half of the nodes as terminals and capacities 50–60."""
    G = nx.random_regular_graph(6, nodes, seed=rng.randrange(2**32))
    nx.set_edge_attributes(G, {edge: rng.randint(50, 60) for edge in G.edges}, "capacity")
    nx.set_node_attributes(G, dict.fromkeys(rng.sample(range(nodes), nodes // 4 * 2), True), "terminal")
    return G


def submodular_network(rng: Random, nodes: int) -> Graph:
    """Four arcs a node. b is a modular, a cut and a budget term behind an opaque callable."""
    G = _with_hidden_flow(rng, nodes, _distinct_arcs(rng, nodes, 4 * nodes))
    weights = {v: rng.randint(0, 20) for v in G}
    budget = sum(weights.values()) // 2
    # Taking half of each weight off again makes b(V) about 0, so that the constraints bite.
    b = (
        SetFunction.modular({v: demand - weights[v] // 2 for v, demand in G.nodes(data="demand")})
        + SetFunction.cut((u, v, rng.randint(1, 10)) for u, v in random_arcs(rng, nodes, 2 * nodes))
        + SetFunction.budget(dict(weights.items()), budget)
    )
    G.graph["set_function"] = lambda X: b(X)
    return G
