"""A wrong algorithm for the cheapest fractional vertex cover. Try: parapack verify examples/vertex_cover.py:cover"""

import networkx as nx

import lp_models
import verification


def model(G):
    m = lp_models.Model("min")
    x = {v: m.variable(v) for v in G}
    m.objective = sum(cost * x[v] for v, cost in G.nodes(data="cost"))
    for u, v in G.edges:
        m.add(x[u] + x[v] >= 1, key=(u, v))
    return m


def by_cut(G):
    """Half of a cheapest cover of the bipartite double of G, which is a minimum cut."""
    D = nx.DiGraph()
    for v, cost in G.nodes(data="cost"):
        D.add_edges_from([("s", (v, 0)), ((v, 1), "t")], capacity=cost)
        # No more than its cost can leave v, so the flow is right. But a cut can now tie and take one of these arcs.
        D.add_edges_from([((v, 0), (u, 1)) for u in G[v]], capacity=cost)
    _, (near, far) = nx.minimum_cut(D, "s", "t")
    return {v: (((v, 0) in far) + ((v, 1) in near)) / 2 for v in G}


cover = verification.define("vertex-cover", model, algorithm=by_cut, node_numbers=["cost"])
