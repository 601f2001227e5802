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


def crossing_t_cuts() -> Graph:
    """Two minimum T-cuts cross, and a T-join has one edge in the first and three in the second."""
    ring = [(0, 1, 2), (1, 2, 1), (1, 3, 1), (2, 3, 1), (3, 4, 2), (4, 0, 2)]
    return with_terminals([0, 3], ring)


def bipartite(rows: int, columns: int, edges: Iterable[tuple[int, int, int]]) -> Graph:
    nodes = [(f"s{i}", {"bipartite": 0}) for i in range(rows)] + [(f"t{j}", {"bipartite": 1}) for j in range(columns)]
    return numbered_graph(False, nodes, ((f"s{i}", f"t{j}", {"capacity": x}) for i, j, x in edges))


def matrix(rows: Sequence[Sequence[int]]) -> Graph:
    return bipartite(len(rows), len(rows[0]), ((i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if x))


def short_step() -> Graph:
    """A cut stops a step of Algorithm 8 at a positive length. The order of the edges breaks the ties."""
    return bipartite(3, 3, [(2, 0, 1), (1, 0, 2), (2, 2, 1), (0, 2, 1), (1, 2, 2), (0, 0, 2), (2, 1, 2), (0, 1, 2)])


def family_that_does_not_grow() -> Graph:
    """Uncrossing in Algorithm 8 gives a set that is in the family already. Here too the order matters."""
    rows = 0, 4, 1, 3, 3, 1, 1, 1, 2, 1, 0, 4, 2, 3, 2, 4, 3, 4
    columns = 0, 4, 1, 0, 4, 2, 4, 3, 0, 0, 1, 1, 1, 3, 4, 2, 2, 3
    capacities = 4, 1, 1, 1, 2, 1, 2, 2, 3, 1, 3, 1, 2, 3, 2, 5, 1, 2
    return bipartite(5, 5, zip(rows, columns, capacities, strict=True))


def almost_a_matching() -> Graph:
    """T-joins with T = V pack 1, and all but 1/(N + 1) of that packing is a perfect matching."""
    rest = Fraction(1, BIG_N + 1)
    edges = (0, 1, 1), (2, 3, 1 - rest), (0, 2, rest), (0, 3, rest)
    return numbered_graph(False, ((v, {}) for v in range(4)), ((u, v, {"capacity": x}) for u, v, x in edges))
