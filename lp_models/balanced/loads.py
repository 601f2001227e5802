"""What the programs of the balanced 1-packings share: min z − y with y ≤ load ≤ min(z, u) on each edge, and its dual.

The loads are sums of columns, one for each tree or matching, or else variables x(e) under the rows of a polytope.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from lp_models.core.program import Key, LinearProgram, Point
from lp_models.core.twin import Twin
from lp_models.packings.clutter import Clutter, Spare, edge_point, packing_point
from lp_models.packings.guide import ONE, SHARED
from reference.records.balanced_packing import BalancedInstance
from reference.records.numbers import Exact
from reference.records.result import AnyResult

Y, Z, SPREAD = ("y",), ("z",), ("spread",)
#: The multipliers of an edge's three rows add up to its price with these signs.
SIGNS = {"upper": 1, "lower": -1, "capacity": 1}


def load_rows(instance: BalancedInstance, edges: Iterable[int]) -> list[Key]:
    return [(kind, e) for e in edges for kind in SIGNS if kind != "capacity" or instance.capacity[e] is not None]


def primal_frame(instance: BalancedInstance, name: str) -> LinearProgram:
    """The loads are still to be entered in the rows."""
    lp = LinearProgram("min", name)
    lp.variable(Z, 1, nonnegative=None)
    lp.variable(Y, -1, nonnegative=name)
    lp.row(name, SPREAD, {Z: 1, Y: -1}, ">=", 0)
    for e, limit in enumerate(instance.capacity):
        lp.row(name, ("upper", e), {Z: -1}, "<=", 0)
        lp.row(name, ("lower", e), {Y: -1}, ">=", 0)
        if limit is not None:
            lp.row(name, ("capacity", e), {}, "<=", limit)
    return lp


def dual_frame(instance: BalancedInstance, name: str) -> LinearProgram:
    lp = LinearProgram("max", name)
    lp.row(name, Z, {}, "=", 1)
    lp.row(name, Y, {}, ">=", 1)
    lp.variable(SPREAD, nonnegative=name, column={Z: 1, Y: 1})
    for e, limit in enumerate(instance.capacity):
        lp.variable(("upper", e), nonnegative=name, column={Z: 1})
        lp.variable(("lower", e), nonnegative=name, column={Y: 1})
        if limit is not None:
            lp.variable(("capacity", e), -limit, nonnegative=name)
    return lp


def minus_price(instance: BalancedInstance, edges: Iterable[int]) -> dict[Key, Exact]:
    """The terms of minus the price of these edges, in the dual."""
    return {key: -SIGNS[key[0]] for key in load_rows(instance, edges)}


def prices(instance: BalancedInstance, point: Point) -> list[Exact]:
    """upper − lower + capacity on each edge, at a point of the dual."""
    return [sum(sign * point.get((kind, e), 0) for kind, sign in SIGNS.items()) for e in range(instance.m)]


def as_dual_point(multipliers: Point) -> Point:
    """The multipliers of the rows on the loads, and of Σ weights = 1, as variables of the dual."""
    return {key: -w * SIGNS.get(key[0], -1) for key, w in multipliers.items()}


def extremes(instance: BalancedInstance, result: AnyResult) -> tuple[list[Exact], dict[Key, Exact]]:
    """The loads of a result's packing, and its y and z."""
    load: list[Exact] = [0] * instance.m
    for member in result.primal.packing if result.primal else ():
        for e in member.edges:
            load[e] += member.weight
    return load, {Y: min(load, default=0), Z: max(load, default=0)}


def with_spread(point: dict[Key, Exact], result: AnyResult) -> dict[Key, Exact]:
    """At an optimum, λ ≥ 0 takes what the upper limits leave of the sum 1."""
    rest = 1 - sum(weight for key, weight in point.items() if key[0] == "upper")
    return point | {SPREAD: rest} if result.status == "optimal" else point


def row_twin(
    instance: BalancedInstance, primal: LinearProgram, dual: LinearProgram, dual_point: Callable[[Any], Point]
) -> Twin:
    def primal_point(result: AnyResult) -> Point:
        load, ends = extremes(instance, result)
        return edge_point("x", load) | ends

    return Twin(primal.equation, primal, dual, primal_point, dual_point)


def column_primal(
    instance: BalancedInstance, members: Clutter, size: int | None, name: str, spare: Spare = lambda _: None
) -> LinearProgram:
    """A column for each member. ``size`` is the number of edges that every member has, if that is known."""
    lp = primal_frame(instance, name)
    lp.row(name, ONE, {}, "=", 1)

    def add(key: Key) -> None:
        lp.variable(key, nonnegative=name, column=dict.fromkeys([*load_rows(instance, members.edges(key)), ONE], 1))

    def priced(multipliers: Point, ray: bool) -> tuple[list[Exact], Exact]:
        return _lifted(instance, as_dual_point(multipliers), size)

    lp.more_columns = members.family(add, priced, partial(spare, -1))
    return lp


def column_dual(
    instance: BalancedInstance, members: Clutter, size: int | None, name: str, spare: Spare = lambda _: None
) -> LinearProgram:
    lp = dual_frame(instance, f"dual of {name}")
    lp.variable(ONE, 1, nonnegative=None)

    def add(key: Key) -> None:
        lp.row(lp.equation, key, minus_price(instance, members.edges(key)) | {ONE: 1}, "<=", 0)

    lp.more_rows = members.family(add, lambda point, _: _lifted(instance, point, size), partial(spare, 1))
    return lp


def _lifted(instance: BalancedInstance, point: Point, size: int | None) -> tuple[list[Exact], Exact]:
    """Only if all members have equally many edges can the prices be lifted until none is negative."""
    found, least = prices(instance, point), point.get(ONE, 0)
    if size is None:
        return found, least
    lowest = min(found, default=0)
    return [price - lowest for price in found], least - lowest * size


def column_point(instance: BalancedInstance, result: AnyResult) -> Point:
    return packing_point(result.primal.packing if result.primal else ()) | extremes(instance, result)[1]


def column_twin(
    instance: BalancedInstance, members: Clutter, size: int, name: str, rows: Twin, spare: Spare = lambda _: None
) -> Twin:
    """A certificate is read as for the twin with ``rows``."""

    def dual_point(result: AnyResult) -> Point:
        """What the polytope's rows prove of every member goes to the one row Σ weights = 1."""
        point = {key: w for key, w in rows.dual_point(result).items() if w}
        rows.dual.list_columns(point)
        kept = {key: w for key, w in point.items() if key[0] in SHARED}
        return kept | {ONE: rows.dual.objective({key: w for key, w in point.items() if key not in kept})}

    programs = column_primal(instance, members, size, name, spare), column_dual(instance, members, size, name, spare)
    return Twin(name, *programs, partial(column_point, instance), dual_point)
