"""The twin of Algorithm 9: an LP whose optimum is α_M, and its dual. It has no cuts in it.

α·M is part of an optimal packing exactly if an edge vector x ≤ u − α·M has λ − α at every node.
"""

from __future__ import annotations

from collections.abc import Sequence

from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.twin import Twin
from lp_models.packings.clutter import edge_point, stars
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact, ratio
from reference.records.packing import StepResult

ALPHA = ("alpha",)


def twin(instance: PackingInstance, M: Sequence[int], value: Exact, rest: Sequence[Exact]) -> Twin:
    """``value`` is λ(G), as an LP gives it. ``rest``, the algorithm's x, serves only as its primal point."""
    name, matched = "§6.2", set(M)
    primal, dual = LinearProgram("max", name), LinearProgram("min", f"dual of {name}")
    primal.variable(ALPHA, 1, nonnegative=name)
    dual.row(dual.equation, ALPHA, {}, ">=", 1)
    for e, limit in enumerate(instance.capacity):
        primal.variable(("x", e), nonnegative=name)
        primal.row(name, ("edge", e), {("x", e): 1, ALPHA: int(e in matched)}, "<=", limit)
        dual.row(dual.equation, ("x", e), {}, ">=", 0)
        dual.variable(("edge", e), limit, nonnegative=dual.equation, column={("x", e): 1, ALPHA: int(e in matched)})
    for v, star in enumerate(stars(instance)):
        terms: list[tuple[Key, Exact]] = [*((("x", e), 1) for e in star), (ALPHA, 1)]
        primal.row(name, ("node", v), terms, "=", value)
        dual.variable(("node", v), value, nonnegative=None, column=terms)

    def dual_point(result: StepResult) -> Point:
        if result.dual.side is None:
            return {("edge", result.dual.edge): 1}
        Z, left = instance.numbered(result.dual.side), instance.left or frozenset()
        leaving = [e for e in instance.boundary(Z) if {instance.tails[e], instance.heads[e]} & Z & left]
        share = ratio(1, len(matched.intersection(leaving)) - len(Z & left) + len(Z - left))
        nodes: dict[Key, Exact] = {("node", v): -share if v in left else share for v in Z}
        return nodes | {("edge", e): share for e in leaving}

    return Twin("α_M", primal, dual, lambda result: edge_point("x", rest) | {ALPHA: result.value or 0}, dual_point)
