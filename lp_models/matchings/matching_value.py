"""The compact LP of §6 in x and α, and its dual. Rows for odd cuts extend it to graphs that are not bipartite."""

from __future__ import annotations

from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.twin import Twin
from lp_models.packings.clutter import edge_point, loads, on_edges, stars
from lp_models.packings.odd_cuts import OddCuts
from lp_models.packings.one_packing import prices_point
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from reference.records.packing import EdgeVector, Packing, Prices
from reference.records.result import Result

ALPHA = ("alpha",)


def primal(cuts: OddCuts) -> LinearProgram:
    """The thesis fixes α and asks for feasibility; here α is the objective."""
    instance = cuts.instance
    lp = LinearProgram("max", "§6")
    lp.variable(ALPHA, 1, nonnegative="§6")
    for e, limit in enumerate(instance.capacity):
        lp.variable(("x", e), nonnegative="§6")
        lp.row("§6", ("edge", e), {("x", e): 1}, "<=", limit)
    for v, star in enumerate(stars(instance)):
        lp.row("§6", ("node", v), [*((("x", e), 1) for e in star), (ALPHA, -1)], "=", 0)

    def add(key: Key) -> None:
        lp.row("odd cut", key, [*((("x", e), 1) for e in cuts.edges(key)), (ALPHA, -1)], ">=", 0)

    if instance.left is None:
        lp.more_rows = cuts.family(add, lambda point, _: (on_edges(instance, point, "x"), point.get(ALPHA, 0)))
    return lp


def dual(cuts: OddCuts) -> LinearProgram:
    instance, name = cuts.instance, "dual of §6"
    lp = LinearProgram("min", name)
    lp.row(name, ALPHA, {}, ">=", 1)
    for e, limit in enumerate(instance.capacity):
        lp.row(name, ("x", e), {}, ">=", 0)
        lp.variable(("edge", e), limit, nonnegative=name, column={("x", e): 1})
    for v, star in enumerate(stars(instance)):
        lp.variable(("node", v), nonnegative=None, column=[*((("x", e), -1) for e in star), (ALPHA, 1)])

    def add(key: Key) -> None:
        lp.variable(key, nonnegative=name, column=[*((("x", e), -1) for e in cuts.edges(key)), (ALPHA, 1)])

    if instance.left is None:
        lp.more_columns = cuts.family(add, lambda point, _: (on_edges(instance, point, "x"), point.get(ALPHA, 0)))
    return lp


def twin(instance: PackingInstance) -> Twin:
    cuts = OddCuts(instance)

    def primal_point(result: Result[EdgeVector | Packing, Prices]) -> Point:
        assert result.primal is not None and result.value is not None
        x = result.primal.flow if isinstance(result.primal, EdgeVector) else loads(instance, result.primal.packing)
        alpha: dict[Key, Exact] = {ALPHA: result.value}
        return edge_point("x", x) | alpha

    return Twin("§6, compact", primal(cuts), dual(cuts), primal_point, lambda result: prices_point(cuts, result.dual))
