"""Hypothesis strategies for instances. They are built from parts, so that Hypothesis can shrink them."""

from __future__ import annotations

from typing import Any

from hypothesis import strategies as st

from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import Exact, ratio
from reference.records.set_functions import SetFunction
from verification.generators.digraphs import inflows
from verification.problems.registry import find_problem

NUMBERS: st.SearchStrategy[Exact] = st.one_of(
    st.integers(0, 10), st.fractions(0, 10, max_denominator=6).map(ratio), st.integers(0, 10**30)
)


@st.composite
def instances(
    draw: st.DrawFn,
    problem: str,
    *,
    max_nodes: int = 6,
    max_edges: int = 10,
    numbers: st.SearchStrategy[Exact] = NUMBERS,
) -> Graph:
    """Instances of a problem, with loops, parallel edges and isolated nodes; those for matchings are bipartite.

    ``numbers`` draws the non-negative capacities, costs, weights and hidden flows.
    """
    options = find_problem(problem).options
    n = draw(st.integers(2, max_nodes))
    node = st.integers(0, n - 1)
    nodes: list[dict[str, Any]] = [{} for _ in range(n)]
    ends = st.tuples(node, node)
    if problem.startswith("matching"):
        nodes = [{"bipartite": v % 2} for v in range(n)]
        ends = st.tuples(st.sampled_from(range(0, n, 2)), st.sampled_from(range(1, n, 2)))
    arcs = draw(st.lists(ends, max_size=max_edges))
    edges: list[dict[str, Any]] = [
        {name: draw(numbers) for name in ("weight", "capacity", "cost") if name in options} for _ in arcs
    ]
    attributes: dict[str, Any] = {"y": draw(numbers)} if "y" in options else {}

    if "terminals" in options:
        for v in draw(st.permutations(range(n)))[: 2 * draw(st.integers(1, n // 2))]:
            nodes[v]["terminal"] = True
    if "demand" in options or "b" in options:
        flow = [draw(numbers) for _ in arcs]
        demands = inflows(n, arcs, flow)
        for data, x in zip(edges, flow, strict=True):
            if "capacity" in data:
                data["capacity"] = ratio(data["capacity"] + x) if draw(st.booleans()) else None
        if "demand" in options:
            nodes = [{"demand": demand} for demand in demands]
        else:
            b = SetFunction.modular(dict(enumerate(demands)))
            b += SetFunction.cut(draw(st.lists(st.tuples(node, node, numbers), max_size=n)))
            b += SetFunction.budget({v: draw(numbers) for v in range(n)}, draw(numbers))
            attributes["set_function"] = b.terms
    directed = find_problem(problem).directed
    return numbered_graph(
        directed, enumerate(nodes), ((u, v, d) for (u, v), d in zip(arcs, edges, strict=True)), attributes
    )
