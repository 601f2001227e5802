"""1-packings in two formulations: a column for each T-join or matching, and a row for each odd cut (§7)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lp_models.core.program import Key, LinearProgram, Point, Ray
from lp_models.core.solvers import Solver
from lp_models.core.twin import Twin
from lp_models.packings.clutter import Clutter, Spare, as_packing, edge_point, loads, on_edges, packing_point, stars
from lp_models.packings.guide import ONE, Guide
from lp_models.packings.odd_cuts import OddCuts
from reference.records.answers import answer
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import PricedPacking, Prices


def column_primal(members: Clutter, cost: Sequence[Exact], equations: Sequence[str], spare: Spare) -> LinearProgram:
    """(44)–(47), where a column costs c(M). At cost 0 it is (31)–(33) or (41)–(43)."""
    objective, within, total, sign = equations
    lp = LinearProgram("min", objective)
    for e, limit in enumerate(members.instance.capacity):
        lp.row(within, ("edge", e), {}, "<=", limit)
    lp.row(total, ONE, {}, "=", 1)

    def add(key: Key) -> None:
        edges = list(members.edges(key))
        column: dict[Key, Exact] = {("edge", e): 1 for e in edges}
        lp.variable(key, sum(cost[e] for e in edges), nonnegative=sign, column=column | {ONE: 1})

    lp.more_columns = members.family(add, lambda point, ray: _priced(members, cost, point, ray, -1), lambda: spare(-1))
    return lp


def column_dual(members: Clutter, cost: Sequence[Exact], name: str, spare: Spare) -> LinearProgram:
    lp = LinearProgram("max", name)
    lp.variable(ONE, 1, nonnegative=None)
    for e, limit in enumerate(members.instance.capacity):
        lp.variable(("edge", e), -limit, nonnegative=name)

    def add(key: Key) -> None:
        edges = list(members.edges(key))
        terms: dict[Key, Exact] = {("edge", e): -1 for e in edges}
        lp.row(name, key, terms | {ONE: 1}, "<=", sum(cost[e] for e in edges))

    lp.more_rows = members.family(add, lambda point, ray: _priced(members, cost, point, ray, 1), lambda: spare(1))
    return lp


def _priced(members: Clutter, cost: Sequence[Exact], point: Point, ray: bool, sign: int) -> tuple[list[Exact], Exact]:
    tolls = on_edges(members.instance, point, "edge", sign)
    return tolls if ray else [c + y for c, y in zip(cost, tolls, strict=True)], point.get(ONE, 0)


def cut_guide(instance: PackingInstance, degrees: bool, solver: Solver) -> Guide:
    """The cut formulation, for all column programs of an instance."""
    return Guide(lambda: cut_primal(OddCuts(instance), instance.cost, degrees), solver)


def column_twin(members: Clutter, name: str, equations: Sequence[str], guide: Guide, costs: bool) -> Twin:
    """Without ``costs`` this is the decision problem, whose optimum is 0 if the answer is yes."""
    cost = members.instance.cost if costs else [0] * members.instance.m

    def dual_point(result: PricedPacking) -> Point:
        if result.status == "optimal" and not costs:
            return {}
        total = sum(result.dual.nodes) + sum(cut.weight for cut in result.dual.cuts)
        return edge_point("edge", result.dual.edges) | {ONE: total}

    def spare(sign: int) -> Point | Ray:
        return guide.spare(sign) if costs or guide.solution.value is None else {}

    programs = column_primal(members, cost, equations, spare), column_dual(members, cost, f"dual of {name}", spare)
    return Twin(
        name,
        *programs,
        lambda r: packing_point(r.primal.packing if r.primal else ()),
        dual_point,
        lambda v: v * costs,
    )


def cut_primal(cuts: OddCuts, cost: Sequence[Exact], degrees: bool) -> LinearProgram:
    """(34)–(37). With ``degrees`` every node gets exactly 1, which leaves Edmonds's perfect matching polytope."""
    instance = cuts.instance
    lp = LinearProgram("min", "(34)")
    for e, limit in enumerate(instance.capacity):
        lp.variable(("x", e), cost[e], nonnegative="(37)")
        lp.row("(35)", ("edge", e), {("x", e): 1}, "<=", limit)
    for v, star in enumerate(stars(instance)) if degrees else ():
        lp.row("degree", ("node", v), {("x", e): 1 for e in star}, "=", 1)

    def add(key: Key) -> None:
        lp.row("(36)", key, {("x", e): 1 for e in cuts.edges(key)}, ">=", 1)

    if needs_odd_cuts(instance, degrees):
        lp.more_rows = cuts.family(add, lambda x, ray: (on_edges(instance, x, "x"), 0 if ray else 1))
    return lp


def cut_dual(cuts: OddCuts, degrees: bool) -> LinearProgram:
    instance, name = cuts.instance, "dual of (34)"
    lp = LinearProgram("max", name)
    for e, limit in enumerate(instance.capacity):
        lp.row(name, ("x", e), {}, "<=", instance.cost[e])
        lp.variable(("edge", e), -limit, nonnegative=name, column={("x", e): -1})
    for v, star in enumerate(stars(instance)) if degrees else ():
        lp.variable(("node", v), 1, nonnegative=None, column={("x", e): 1 for e in star})

    def add(key: Key) -> None:
        lp.variable(key, 1, nonnegative=name, column={("x", e): 1 for e in cuts.edges(key)})

    lp.more_columns = (
        cuts.family(add, lambda x, ray: (on_edges(instance, x, "x", -1), 0 if ray else 1))
        if needs_odd_cuts(instance, degrees)
        else None
    )
    return lp


def cut_twin(instance: PackingInstance, degrees: bool) -> Twin:
    cuts = OddCuts(instance)

    def primal_point(result: PricedPacking) -> Point:
        return edge_point("x", loads(instance, result.primal.packing if result.primal else ()))

    name = "(34)–(37) with degree rows" if degrees else "(34)–(37)"
    programs = cut_primal(cuts, instance.cost, degrees), cut_dual(cuts, degrees)
    return Twin(name, *programs, primal_point, lambda result: prices_point(cuts, result.dual))


def needs_odd_cuts(instance: PackingInstance, degrees: bool) -> bool:
    """In a bipartite graph the degree rows imply them (Birkhoff)."""
    return not degrees or instance.left is None


def prices_point(cuts: OddCuts, prices: Prices) -> Point:
    return edge_point("edge", prices.edges) | edge_point("node", prices.nodes) | cuts.as_point(prices.cuts)


def as_prices(instance: PackingInstance, point: Point) -> Prices:
    nodes = tuple(point.get(("node", v), 0) for v in range(instance.n))
    return Prices(
        tuple(on_edges(instance, point, "edge")),
        nodes if any(nodes) else (),
        OddCuts(instance).as_cuts(point),
    )


def by_columns(problem: str, instance: PackingInstance, columns: Twin, cuts: Twin, solver: Solver) -> PricedPacking:
    """The packing of the column formulation, with the cut formulation's dual, which a checker can follow."""
    best, proof, trace = replace(columns, dual=cuts.dual).answer(solver)
    packing = None if best.value is None else as_packing(best.point)
    return answer(instance, problem, best.value, packing, as_prices(instance, proof), trace)
