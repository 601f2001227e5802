"""What a user would do without parapack. Each peer gives a float, and the seconds inside the solver."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from lp_models.core.errors import SolverError
from lp_models.core.solvers import FloatProgram, Solver
from lp_models.submodular.submodular_flow import balanced_submodular_flow
from reference.records.balanced_flow import flow_instance
from reference.records.graph import CAPACITY, Graph, Skeleton
from reference.records.instances import matching_instance, t_instance

#: Gives the optimum (``None`` at the time limit) and the seconds that count.
Peer: TypeAlias = Callable[[Graph, float], tuple[float | None, float]]


@dataclass(frozen=True)
class Matrices:
    """min cost·x for 0 ≤ x ≤ upper, with A·x = rhs in the first ``equalities`` rows and ≤ in the others."""

    cost: Any
    upper: Any
    matrix: Any
    rhs: Any
    equalities: int
    sign: int = 1


def _incidence(graph: Skeleton, at_tail: int) -> Any:
    edges, shape = np.arange(graph.m), (graph.n, graph.m)
    heads, tails = (sparse.coo_array((np.ones(graph.m), (ends, edges)), shape) for ends in (graph.heads, graph.tails))
    return heads + at_tail * tails


def flow_matrices(G: Graph) -> Matrices:
    """(1)–(5), in the variables x, y and z."""
    instance = flow_instance(G)
    m, u = instance.m, sparse.coo_array([[1 / float(c)] for c in instance.weight])
    one = sparse.eye_array(m)
    matrix = sparse.block_array([[_incidence(instance, -1), None, None], [one, None, -u], [-one, u, None]])
    rhs = np.r_[np.array(instance.demand, dtype=float), np.zeros(2 * m)]
    return Matrices(np.r_[np.zeros(m), -1, 1], np.full(m + 2, np.inf), matrix, rhs, instance.n)


def matching_matrices(G: Graph) -> Matrices:
    """The compact LP of §6, with the capacities as bounds."""
    instance = matching_instance(G, capacity=CAPACITY)
    matrix = sparse.hstack([_incidence(instance, 1), sparse.coo_array(-np.ones((instance.n, 1)))])
    upper = np.r_[np.array(instance.capacity, dtype=float), np.inf]
    return Matrices(np.r_[np.zeros(instance.m), -1], upper, matrix, np.zeros(instance.n), instance.n, -1)


def _new_highs(**options: Any) -> Any:
    import highspy

    model = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        model.setOptionValue(name, value)
    return model


def highs(build: Callable[[Graph], Matrices], method: str, G: Graph, limit: float) -> tuple[float | None, float]:
    """HiGHS called directly. Building the matrix is not counted."""
    lp, model = build(G), _new_highs(solver=method, time_limit=limit)
    rows, count = lp.matrix.tocsr(), len(lp.cost)
    lower = np.where(np.arange(len(lp.rhs)) < lp.equalities, lp.rhs, -np.inf)
    model.addVars(count, np.zeros(count), lp.upper)
    model.changeColsCost(count, np.arange(count), lp.cost)
    model.addRows(len(lp.rhs), lower, lp.rhs, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    start = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - start
    if (status := model.getModelStatus().name) not in ("kOptimal", "kTimeLimit"):
        raise SolverError(f"HiGHS ended with {status}")
    return lp.sign * model.getObjectiveValue() if status == "kOptimal" else None, seconds


def cbc(build: Callable[[Graph], Matrices], G: Graph, limit: float) -> tuple[float | None, float]:
    """CBC through PuLP, whose model building and files are counted, since CBC has no other way in."""
    lp, solver = build(G), Solver("cbc", limit)
    table = lp.matrix.tolil()
    rows = [dict(zip(columns, values, strict=True)) for columns, values in zip(table.rows, table.data, strict=True)]
    bounded = np.flatnonzero(np.isfinite(lp.upper)).tolist()
    rows, rhs = rows + [{j: 1.0} for j in bounded], [*lp.rhs.tolist(), *lp.upper[bounded].tolist()]
    program = FloatProgram(
        lp.cost.tolist(), [False] * len(lp.cost), rows, rhs, [i < lp.equalities for i in range(len(rows))]
    )
    start = time.perf_counter()
    try:
        answer = solver.run(program, solver.deadline())
    except SolverError:
        if time.perf_counter() - start < limit:
            raise
        return None, limit
    return lp.sign * float(lp.cost @ answer.x), time.perf_counter() - start


def join_columns(G: Graph, limit: float) -> tuple[float | None, float]:
    """Column generation for (28)–(30): warm-started HiGHS, priced by SciPy's Dijkstra and rustworkx's matching."""
    import rustworkx
    from scipy.sparse.csgraph import dijkstra

    instance, model = t_instance(G, None, capacity=CAPACITY), _new_highs(simplex_strategy=4)
    m, T, ends = instance.m, sorted(instance.terminals), (instance.tails, instance.heads)
    edge = {frozenset(pair): e for e, pair in enumerate(zip(*ends, strict=True))}
    first, second = np.triu_indices(len(T), 1)
    start, prices = time.perf_counter(), np.zeros(m)
    model.addRows(m, np.full(m, -np.inf), np.array(instance.capacity, dtype=float), 0, [], [], [])
    while time.perf_counter() - start < limit:
        lengths = sparse.csr_array((np.round(prices * 1e10) + 1, ends), (instance.n, instance.n))
        far, before = dijkstra(lengths, directed=False, indices=T, return_predecessors=True)
        between = far[:, T][first, second].astype(np.int64)
        closure: Any = rustworkx.PyGraph()
        gains = (between.max() + 1 - between).tolist()
        closure.extend_from_weighted_edge_list(list(zip(first.tolist(), second.tolist(), gains, strict=True)))
        join: set[int] = set()
        for i, j in rustworkx.max_weight_matching(closure, max_cardinality=True, weight_fn=int):
            v = T[j]
            while v != T[i]:
                join ^= {edge[frozenset((v, v := int(before[i, v])))]}
        if prices[list(join)].sum() > 1 - 1e-7:
            return -model.getObjectiveValue(), time.perf_counter() - start
        model.addCol(-1.0, 0.0, np.inf, len(join), sorted(join), np.ones(len(join)))
        model.run()
        prices = np.maximum(-np.array(model.getSolution().row_dual), 0)
    return None, limit


def set_rows(solver: str, G: Graph, limit: float) -> tuple[float | None, float]:
    """The submodular twin, by row generation. Like us it tests b, and ends with an exact certificate."""
    start = time.perf_counter()
    try:
        result = balanced_submodular_flow(G, solver=Solver(solver, limit))
    except SolverError:
        if time.perf_counter() - start < limit:
            raise
        return None, limit
    return float(result.value or 0), time.perf_counter() - start
