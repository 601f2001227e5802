"""The parametric submodular flow problem (24)–(27), and the dual and the modified dual of §4.1.

With ``y=None`` the same programs have y as a variable, and state the whole problem.
"""

from __future__ import annotations

from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.solvers import Solver, as_solver
from lp_models.core.twin import Twin
from lp_models.submodular.node_sets import NodeSets
from reference.records.graph import Graph
from reference.records.numbers import Exact, ratio
from reference.records.parametric import read_parameter
from reference.records.result import Result
from reference.records.submodular_flow import (
    FamilyMix,
    Given,
    MinMeanCutResult,
    SubmodularMeanCut,
    SubmodularResult,
    submodular_instance,
)

DELTA, Y = ("delta",), ("y",)


def unshifted(sets: NodeSets, point: Point, y: Exact | None) -> tuple[Exact, ...]:
    """The flow x + y, from a point of the primal or from the multipliers of the dual."""
    floor = point.get(Y, 0) if y is None else y
    return tuple(ratio(point.get(("x", e), 0) + floor) for e in range(sets.instance.m))


def primal(sets: NodeSets, y: Exact | None, modified: bool = False) -> LinearProgram:
    """(24)–(27). The modified dual belongs to a free δ, which (26) and (27) keep non-negative anyway."""
    lp = LinearProgram("max", "(24)")
    lp.variable(DELTA, -1, nonnegative=None if modified else "(27)")
    if y is None:
        lp.variable(Y, nonnegative="(27)")
    for e in range(sets.instance.m):
        lp.variable(("x", e), nonnegative="(27)")
        lp.row("(26)", ("upper", e), {("x", e): 1, DELTA: -1}, "<=", 0)

    def add(key: Key) -> None:
        crossing = sets.crossing(key)
        terms: dict[Key, Exact] = {("x", e): sign for e, sign in crossing.items()}
        if y is None:
            lp.row("(25)", key, terms | {Y: sum(crossing.values())}, "<=", sets.b(key))
        else:
            lp.row("(25)", key, terms, "<=", sets.b(key) - y * sum(crossing.values()))

    lp.more_rows = sets.family(lp, add, lambda point: unshifted(sets, point, y))
    return lp


def dual(sets: NodeSets, y: Exact | None, modified: bool = False) -> LinearProgram:
    """The dual of §4.1; or its modified, fractional form, with the denominator fixed at 1."""
    name, arcs = "§4.1 modified" if modified else "§4.1", range(sets.instance.m)
    lp = LinearProgram("min", name)
    for e in arcs:
        lp.variable(("upper", e), nonnegative=name)
        lp.row(name, ("x", e), {("upper", e): 1}, ">=", 0)
    lp.row(name, DELTA, {("upper", e): -1 for e in arcs}, "=" if modified else ">=", -1)
    if y is None:
        lp.row(name, Y, {}, ">=", 0)

    def add(key: Key) -> None:
        crossing = sets.crossing(key)
        column: dict[Key, Exact] = {("x", e): sign for e, sign in crossing.items()}
        if y is None:
            lp.variable(key, sets.b(key), nonnegative=name, column=column | {Y: sum(crossing.values())})
        else:
            lp.variable(key, sets.b(key) - y * sum(crossing.values()), nonnegative=name, column=column)

    lp.more_columns = sets.family(lp, add, lambda multipliers: unshifted(sets, multipliers, y))
    return lp


def twin(sets: NodeSets, y: Exact | None, modified: bool = False) -> Twin:
    """At a given y the result's value is the optimum −δ; for the whole problem it is δ."""

    def primal_point(result: MinMeanCutResult | SubmodularResult) -> Point:
        assert result.primal is not None and result.value is not None
        floor = min(result.primal.flow, default=0) if y is None else y
        point: dict[Key, Exact] = {("x", e): x - floor for e, x in enumerate(result.primal.flow)}
        return point | ({DELTA: result.value, Y: floor} if y is None else {DELTA: -result.value})

    def dual_point(result: MinMeanCutResult | SubmodularResult) -> Point:
        point = {key: w for key, w in sets.as_point(result.dual.cuts).items() if key[0] != "lower"}
        if modified and result.status == "optimal":  # Any one arc takes what is missing to a sum of 1.
            point["upper", 0] = 1 - sum(w for key, w in point.items() if key[0] == "upper" and key[1])
        return point

    name = "(24)–(27)" + (", y free" if y is None else "") + (", modified dual" if modified else "")
    programs = primal(sets, y, modified), dual(sets, y, modified)
    return Twin(name, *programs, primal_point, dual_point, lambda value: -value if y is None else value)


def twins(sets: NodeSets, y: Exact) -> list[Twin]:
    """Without arcs the modified dual's denominator cannot be 1, so it is left out."""
    return [twin(sets, y), twin(sets, y, modified=True)] if sets.instance.m else [twin(sets, y)]


def min_mean_cut(
    G: Graph,
    b: Given = None,
    *,
    y: object = 0,
    intersecting: bool | None = None,
    solver: Solver | str = "cbc",
) -> MinMeanCutResult:
    """The LP twin of :func:`reference.min_mean_cut`: the optimum of (24)–(27)."""
    at, solver = read_parameter(y), as_solver(solver)
    instance = submodular_instance(G, b, intersecting=intersecting, integer=False)
    sets = NodeSets(instance, solver)
    best, multipliers, trace = twin(sets, at).answer(solver)
    proof = FamilyMix(sets.as_families(multipliers), submodularity=instance.submodularity)
    if best.value is None:
        return Result("min-mean-cut", "infeasible", None, None, proof, trace, instance.edges)
    unions = (frozenset().union(*map(instance.numbered, cut.parts)) for cut in proof.cuts)
    side = next(Z for Z in unions if -1 in sets.crossing(("set", Z)).values()) if best.value else frozenset()
    flow = unshifted(sets, best.point, at)
    cut = SubmodularMeanCut(flow, instance.named(side), sets.separation.covers(flow))
    return Result("min-mean-cut", "optimal", best.value, cut, proof, trace, instance.edges)
