"""Capacities that matter: they leave an instance feasible, and raise its least spread."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random

from reference.records.graph import Graph, ordered_edges
from reference.records.numbers import Exact, ratio

#: Gives the least spread and an optimal amount on each edge, or ``None`` if the instance is infeasible.
Solve = Callable[[Graph], tuple[Exact, Sequence[Exact]] | None]

_INSTANCES, _ROUNDS = 20, 8
#: A capacity's digits return in the next optimum, several times over. So long ones are rounded down to this grid.
_GRID = 10**6


def with_binding_capacities(rng: Random, draw: Callable[[], Graph], solve: Solve, whole: bool = False) -> Graph:
    """Cut edges to below their optimal amounts, one after another, until the optimum has risen.

    Tiny instances may leave no room for that, and the last one drawn is then given as it is. With ``whole`` the
    capacities are integers or halves.
    """
    for _ in range(_INSTANCES):
        free = best = solve(G := draw())
        if free is None:
            continue
        data = ordered_edges(G)[1]
        for _ in range(_ROUNDS):
            if best is None or not (used := [e for e, x in enumerate(best[1]) if x]):
                break
            e = rng.choice(used)
            before, lower = dict(data[e]), ratio(best[1][e] * rng.randint(0, 7), 8)
            grid = 2 if whole else min(lower.denominator, _GRID)
            data[e]["capacity"] = ratio(int(grid * lower), grid)
            if (found := solve(G)) is None:
                data[e].clear()
                data[e].update(before)
            elif (best := found)[0] > free[0] and rng.random() < 0.5:
                break
        if best and best[0] > free[0]:
            break
    return G
