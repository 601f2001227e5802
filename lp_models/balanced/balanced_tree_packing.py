"""The balanced spanning tree problem of §8: with a row for each subtour, and with a column for each tree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from lp_models.balanced.loads import (
    Z,
    column_twin,
    dual_frame,
    load_rows,
    minus_price,
    prices,
    primal_frame,
    row_twin,
    with_spread,
)
from lp_models.balanced.trees import Trees, forest, heavy_sets, inside
from lp_models.core.program import Family, Key, LinearProgram, Point
from lp_models.core.solvers import Solver, as_solver
from lp_models.core.twin import Twin
from lp_models.packings.clutter import as_packing
from reference.records.balanced_packing import BalancedInstance, TreeBounds, TreeResult, tree_instance
from reference.records.graph import CAPACITY, Graph
from reference.records.numbers import Exact, ratio
from reference.records.result import Result

TOTAL, NAME = ("total",), "§8 subtours"
#: Up to this many nodes every set is listed.
LISTED_NODES = 7


def primal(instance: BalancedInstance) -> LinearProgram:
    """x(E) = n − 1, and x(E[S]) ≤ |S| − 1 on every non-empty S."""
    lp = primal_frame(instance, NAME)
    lp.row(NAME, TOTAL, {}, "=", instance.n - 1)
    for e in range(instance.m):
        lp.variable(("x", e), nonnegative=NAME, column=dict.fromkeys([*load_rows(instance, [e]), TOTAL], 1))

    def add(key: Key) -> None:
        lp.row(NAME, key, {("x", e): 1 for e in inside(instance, key[1])}, "<=", len(key[1]) - 1)

    lp.more_rows = _subtours(instance, add, 1)
    return lp


def dual(instance: BalancedInstance) -> LinearProgram:
    lp = dual_frame(instance, name := f"dual of {NAME}")
    lp.variable(TOTAL, instance.n - 1, nonnegative=None)
    for e in range(instance.m):
        lp.row(name, ("x", e), minus_price(instance, [e]) | {TOTAL: 1}, "<=", 0)

    def add(key: Key) -> None:
        lp.variable(key, 1 - len(key[1]), nonnegative=name, column={("x", e): -1 for e in inside(instance, key[1])})

    lp.more_columns = _subtours(instance, add, -1)
    return lp


def _subtours(instance: BalancedInstance, add: Callable[[Key], None], sign: int) -> Family | None:
    """Add all sets; or, if they are too many, those that leave out one node, and return the family of the rest."""

    def checked(key: Key) -> None:
        if key[0] != "set" or not key[1]:
            raise ValueError(f"{key} is no subtour set")
        add(key)

    def find(point: Point, ray: bool) -> list[Key]:
        x = [sign * point.get(("x", e), 0) for e in range(instance.m)]
        return [("set", side) for side in heavy_sets(instance, x, 0 if ray else 1)]

    listed = instance.n <= LISTED_NODES
    for size in range(1, instance.n + 1) if listed else [instance.n - 1]:
        for side in combinations(range(instance.n), size):
            add(("set", frozenset(side)))
    return None if listed else Family(checked, find)


def bounds_as_point(instance: BalancedInstance, result: TreeResult) -> Point:
    """The partition is x(E) = n − 1 less the rows of its parts, scaled so that z has the coefficient 1."""
    proof, point = result.dual, defaultdict[Key, Exact](int)
    if result.value == 0:
        return with_spread({}, result)
    parts = list(map(instance.numbered, proof.parts))
    across = set(range(instance.m)).difference(*(inside(instance, part) for part in parts))
    point[TOTAL] = share = ratio(1, len(across) - len(proof.saturated) or 1)
    for e in across:
        point["capacity" if e in proof.saturated else "upper", e] = share
    for part in parts:
        point["set", part] = share
    if result.value and proof.edge is not None:
        point["lower", proof.edge] += 1
        point["capacity", proof.edge] += 1
    elif result.value:
        edges = inside(instance, side := instance.numbered(proof.side or ()))
        for key in (("set", side), *(("lower", e) for e in edges)):
            point[key] += ratio(1, len(edges))
    return dict(point)


def as_bounds(instance: BalancedInstance, point: Point, z: Exact | None) -> TreeBounds:
    """An optimal dual point, or a ray, by its level sets. The edges up to any price span tight sets."""
    price, edges = prices(instance, point), range(instance.m)

    def partition(level: Exact) -> tuple[TreeBounds, bool]:
        parts = forest(instance, (e for e in edges if price[e] <= level))[1]
        across = sorted(set(edges).difference(*(inside(instance, part) for part in parts)))
        full = tuple(e for e in across if (u := instance.capacity[e]) is not None and (z is None or u < z))
        short = len(full) == len(across) and sum(instance.capacity[e] or 0 for e in full) < len(parts) - 1
        return TreeBounds(tuple(map(instance.named, parts)), full), short

    if z is None:
        return next(proof for proof, short in map(partition, sorted({0, *price})) if short)
    sides = [*forest(instance, (e for e in edges if price[e] < 0))[1], *(frozenset([v]) for v in range(instance.n))]
    limits = [(ratio(len(S) - 1, count), instance.named(S), None) for S in sides if (count := len(inside(instance, S)))]
    _, side, edge = min(
        [*limits, *((u, None, e) for e, u in enumerate(instance.capacity) if u is not None)], key=lambda limit: limit[0]
    )
    return replace(partition(0)[0], side=side, edge=edge)


def twins(instance: BalancedInstance) -> list[Twin]:
    rows = row_twin(instance, primal(instance), dual(instance), lambda result: bounds_as_point(instance, result))
    return [rows, column_twin(instance, Trees(instance.within(instance.capped(1))), instance.n - 1, "§8 trees", rows)]


def balanced_tree_packing(G: Graph, *, capacity: str | None = CAPACITY, solver: Solver | str = "cbc") -> TreeResult:
    """The LP twin of :func:`reference.balanced_tree_packing`: trees from the columns, and a proof from the subtours."""
    instance = tree_instance(G, capacity=capacity)
    rows, columns = twins(instance)
    best, multipliers, trace = replace(columns, dual=rows.dual).answer(as_solver(solver))
    if best.value is None:
        proof = as_bounds(instance, multipliers, None)
        return Result("balanced-tree-packing", "infeasible", None, None, proof, trace, instance.edges)
    proof = as_bounds(instance, multipliers, best.point[Z]) if best.value else TreeBounds()
    return Result("balanced-tree-packing", "optimal", best.value, as_packing(best.point), proof, trace, instance.edges)
