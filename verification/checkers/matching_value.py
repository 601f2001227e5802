"""Checks the packing value of perfect matchings: an edge vector that is a packing, and prices."""

from __future__ import annotations

import networkx as nx

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import EdgeVector, Prices
from reference.records.result import Result
from verification.checkers.matching_packing import check_upper_bound
from verification.checkers.packings import check_packing, check_within
from verification.checkers.refusal import one_per_edge, optimum_of, require


def check(instance: PackingInstance, result: Result[EdgeVector, Prices]) -> None:
    vector = optimum_of(result)
    one_per_edge(instance, vector.flow)
    if vector.packing is not None:
        load = check_packing(instance, vector.packing, result.value, matchings=True)
        require(load == list(vector.flow), "vector", "the flow is not the sum of the packing")
    else:
        degree: list[Exact] = [0] * instance.n
        for e, (u, v, x) in enumerate(zip(instance.tails, instance.heads, vector.flow, strict=True)):
            require(x >= 0, "sign", "edge {} carries {}", e, x)
            degree[u] += x
            degree[v] += x
        check_within(vector.flow, instance.capacity, "capacity")
        for node, total in zip(instance.nodes, degree, strict=True):
            require(total == result.value, "degree", "node {} has {}, not {}", node, total, result.value)
        support = nx.Graph((u, v) for u, v, x in zip(instance.tails, instance.heads, vector.flow, strict=True) if x)
        require(nx.is_bipartite(support), "bipartite", "the flow has an odd cycle, so it needs its packing shown")
    check_upper_bound(instance, result.dual, result.value)
