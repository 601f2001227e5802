"""The balanced submodular flow problem as §4 first states it, over all node sets; and its integer program."""

from __future__ import annotations

from dataclasses import replace
from math import floor

from lp_models.core.branch import solve_integer
from lp_models.core.errors import SolverError
from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.solvers import Solver, as_solver
from lp_models.core.twin import Twin
from lp_models.submodular import min_mean_cut as parametric
from lp_models.submodular.node_sets import NodeSets
from reference.records.graph import Graph
from reference.records.numbers import Exact
from reference.records.result import Result
from reference.records.submodular_flow import (
    FamilyMix,
    Given,
    SubmodularFlow,
    SubmodularResult,
    submodular_instance,
)

Y, Z, SPREAD = ("y",), ("z",), ("spread",)


def primal(sets: NodeSets) -> LinearProgram:
    lp, arcs = LinearProgram("min", "§4"), range(sets.instance.m)
    lp.variable(Z, 1, nonnegative=None)
    lp.variable(Y, -1, nonnegative="§4")
    lp.row("§4", SPREAD, {Z: 1, Y: -1}, ">=", 0)
    for e in arcs:
        lp.variable(("x", e), nonnegative="§4")
        lp.row("§4", ("upper", e), {("x", e): 1, Z: -1}, "<=", 0)
        lp.row("§4", ("lower", e), {("x", e): 1, Y: -1}, ">=", 0)

    def add(key: Key) -> None:
        lp.row("§4", key, {("x", e): sign for e, sign in sets.crossing(key).items()}, "<=", sets.b(key))

    lp.more_rows = sets.family(lp, add, lambda point: [point.get(("x", e), 0) for e in arcs])
    return lp


def dual(sets: NodeSets) -> LinearProgram:
    name, arcs = "dual of §4", range(sets.instance.m)
    lp = LinearProgram("max", name)
    lp.row(name, Z, {}, "=", 1)
    lp.row(name, Y, {}, ">=", 1)
    lp.variable(SPREAD, nonnegative=name, column={Z: 1, Y: 1})
    for e in arcs:
        lp.row(name, ("x", e), {}, ">=", 0)
        lp.variable(("upper", e), nonnegative=name, column={("x", e): 1, Z: 1})
        lp.variable(("lower", e), nonnegative=name, column={("x", e): -1, Y: 1})

    def add(key: Key) -> None:
        column: dict[Key, Exact] = {("x", e): sign for e, sign in sets.crossing(key).items()}
        lp.variable(key, -sets.b(key), nonnegative=name, column=column)

    lp.more_columns = sets.family(lp, add, lambda multipliers: [multipliers.get(("x", e), 0) for e in arcs])
    return lp


def twins(sets: NodeSets) -> list[Twin]:
    """The problem as first stated, and (24)–(27) with y free."""

    def primal_point(result: SubmodularResult) -> Point:
        assert result.primal is not None
        flow = result.primal.flow
        point: dict[Key, Exact] = {("x", e): x for e, x in enumerate(flow)}
        return point | {Y: min(flow, default=0), Z: max(flow, default=0)}

    def dual_point(result: SubmodularResult) -> Point:
        point = sets.as_point(result.dual.cuts)
        rest = 1 - sum(w for key, w in point.items() if key[0] == "upper")
        return point | {SPREAD: rest} if result.status == "optimal" else point

    return [Twin("§4", primal(sets), dual(sets), primal_point, dual_point), parametric.twin(sets, None)]


def integer_twin(sets: NodeSets) -> Twin:
    """(24)–(27) with y free and everything an integer, beside the dual of its relaxation."""
    pair = parametric.twin(sets, None)
    pair.primal.integer = True
    return replace(pair, name=f"{pair.name}, integer")


def balanced_submodular_flow(
    G: Graph,
    b: Given = None,
    *,
    integer: bool | None = None,
    intersecting: bool | None = None,
    solver: Solver | str = "cbc",
) -> SubmodularResult:
    """The LP twin of :func:`reference.balanced_submodular_flow`, with an exact result of the same form."""
    instance, solver = (
        submodular_instance(G, b, intersecting=intersecting, integer=integer),
        as_solver(solver),
    )
    sets = NodeSets(instance, solver)
    pair = parametric.twin(sets, None)
    best, multipliers, trace = pair.answer(solver)
    proof = FamilyMix(sets.as_families(multipliers), submodularity=instance.submodularity)
    if best.value is None:
        return Result("submodular-flow", "infeasible", None, None, proof, trace, instance.edges)
    if instance.integer:
        if (y := best.point.get(Y, 0)).denominator != 1:
            below, above = (parametric.twin(sets, floor(y) + step).answer(solver)[1] for step in (0, 1))
            proof = replace(proof, cuts=sets.as_families(below), split=floor(y), above=sets.as_families(above))
        if (whole := solve_integer(pair.primal, solver)) is None:
            raise SolverError("the relaxation is feasible, yet no integer flow was found")
        best = whole
    flow = parametric.unshifted(sets, best.point, None)
    solution = SubmodularFlow(flow, sets.separation.covers(flow), min(flow, default=0))
    return Result("submodular-flow", "optimal", -(best.value or 0), solution, proof, trace, instance.edges)
