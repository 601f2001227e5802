"""The twin of Algorithm 6: an LP whose optimum is α_U, and its dual.

G − αU keeps the packing value λ − α exactly if c(δ(S)) − α·|U ∩ δ(S)| ≥ λ − α for every T-cut S.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.twin import Twin
from lp_models.packings.odd_cuts import OddCuts
from reference.records.instances import PackingInstance, reduced
from reference.records.numbers import Exact, ratio
from reference.records.packing import StepResult

ALPHA = ("alpha",)


def twin(instance: PackingInstance, U: Sequence[int], value: Exact) -> Twin:
    """``value`` is λ(G), as the packing LP gives it."""
    cuts, name = OddCuts(instance), "§5.3"
    primal, dual = LinearProgram("max", name), LinearProgram("min", f"dual of {name}")

    @cache
    def excess(key: Key) -> tuple[int, Exact]:
        edges = cuts.edges(key)
        return len(set(edges) & set(U)) - 1, sum(instance.capacity[e] for e in edges) - value

    def prices(point: Point, ray: bool) -> tuple[list[Exact], Exact]:
        alpha = min(point.get(ALPHA, 0), *(instance.capacity[e] for e in U))
        return reduced(instance.capacity, U, alpha), value - alpha

    def add_row(key: Key) -> None:
        primal.row(name, key, {ALPHA: excess(key)[0]}, "<=", excess(key)[1])

    def add_column(key: Key) -> None:
        dual.variable(key, excess(key)[1], nonnegative=dual.equation, column={ALPHA: excess(key)[0]})

    primal.variable(ALPHA, 1, nonnegative=name)
    dual.row(dual.equation, ALPHA, {}, ">=", 1)
    for e in U:
        primal.row(name, ("edge", e), {ALPHA: 1}, "<=", instance.capacity[e])
        dual.variable(("edge", e), instance.capacity[e], nonnegative=dual.equation, column={ALPHA: 1})
    primal.more_rows, dual.more_columns = cuts.family(add_row, prices), cuts.family(add_column, prices)

    def dual_point(result: StepResult) -> Point:
        if result.dual.side is None:
            return {("edge", result.dual.edge): 1}
        key = cuts.key(instance.numbered(result.dual.side))
        return {key: ratio(1, excess(key)[0])}

    return Twin("α_U", primal, dual, lambda result: {ALPHA: result.value or 0}, dual_point)
