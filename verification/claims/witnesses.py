"""Small instances that are known to show a fault of the printed text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import Exact
from reference.records.set_functions import SetFunction

#: The fixed number that stands for N in the literal reading of §7.
BIG_N = 1000


def network(demands: Sequence[Exact], arcs: Iterable[tuple[int, int]], **attributes: object) -> Graph:
    nodes = ((v, {"demand": demand}) for v, demand in enumerate(demands))
    return numbered_graph(True, nodes, ((u, v, {}) for u, v in arcs), attributes)


def modular_network(demands: Sequence[Exact], arcs: Iterable[tuple[int, int]]) -> Graph:
    terms = SetFunction.modular(dict(enumerate(demands))).terms
    return numbered_graph(
        True, ((v, {}) for v in range(len(demands))), ((u, v, {}) for u, v in arcs), {"set_function": terms}
    )


def kink() -> Graph:
    """h is least at the kink y = 2/3."""
    return network([-1, 2, -1, 0], [(0, 3), (1, 0), (2, 1), (2, 3), (0, 2), (3, 1)])


def with_terminals(terminals: Iterable[int], edges: Sequence[tuple[int, int, Exact]]) -> Graph:
    marked = set(terminals)
    nodes = ((v, {"terminal": v in marked}) for v in sorted({v for edge in edges for v in edge[:2]}))
    return numbered_graph(False, nodes, ((u, v, {"capacity": x}) for u, v, x in edges))


def matrix(rows: Sequence[Sequence[int]]) -> Graph:
    nodes = [
        (f"{name}{i}", {"bipartite": side})
        for side, name in enumerate("st")
        for i in range(len(rows[0] if side else rows))
    ]
    cells = ((f"s{i}", f"t{j}", {"capacity": x}) for i, row in enumerate(rows) for j, x in enumerate(row) if x)
    return numbered_graph(False, nodes, cells)


def almost_a_matching() -> Graph:
    """T-joins with T = V pack 1, and all but 1/(N + 1) of that packing is a perfect matching."""
    rest = Fraction(1, BIG_N + 1)
    edges = (0, 1, 1), (2, 3, 1 - rest), (0, 2, rest), (0, 3, rest)
    return numbered_graph(False, ((v, {}) for v in range(4)), ((u, v, {"capacity": x}) for u, v, x in edges))
