"""What the checkers of §3 and §4 share: flows on arcs, and the arithmetic of a·λ + k·y ≥ b.

A flow x has the weighted values c(e)x(e). The least of them is y, and the greatest is y + λ.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from .exact import Exact, number, total
from .graph import Graph
from .refusal import expect, require

#: Multiples of the inequalities of single arcs; see :func:`arc_inequality`.
ARCS = ([{"weight": "weight", "edge": "edge"}], ())


@dataclass
class Network:
    graph: Graph
    weight: tuple[Exact, ...]
    capacity: tuple[Exact | None, ...]
    #: The given least value, or ``None`` if it is the flow's to choose.
    y: Exact | None


def read_y(graph: Graph, default: int | None) -> Exact:
    expect((y := number(graph.setting("y", default), "y")) >= 0, "y is negative")
    return y


class Inequality(NamedTuple):
    """a·λ + k·y ≥ b, which every feasible flow meets."""

    a: Exact
    k: Exact
    b: Exact

    def without_y(self, y: Exact | None) -> Exact:
        """A lower bound on a·λ: at the given y, or at every y ≥ 0 if none is given."""
        if y is not None:
            return self.b - self.k * y
        require(self.k <= 0, "slope", "y has the coefficient {} > 0, so the bound fades as y grows", self.k)
        return self.b


def crossing(graph: Graph, side: Collection[int]) -> tuple[list[int], list[int]]:
    """The arcs that enter the side, and those that leave it."""
    inside = set(side)
    arcs = [e for e, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)) if (u in inside) != (v in inside)]
    return [e for e in arcs if graph.heads[e] in inside], [e for e in arcs if graph.tails[e] in inside]


def cut_inequality(network: Network, side: Collection[int], need: Exact, saturated: Collection[int]) -> Inequality:
    """A side whose net inflow is at least ``need``.

    A saturated entering arc brings at most its capacity, and any other at most (y + λ)/c. A leaving arc takes at
    least y/c, or at least 0 if its weight is 0.
    """
    entering, leaving = crossing(network.graph, side)
    c, capacity = network.weight, network.capacity
    for e in set(saturated) - {e for e in entering if capacity[e] is not None}:
        require(False, "saturated", "edge {} does not cross the cut in the right direction under a capacity", e)
    free = set(entering).difference(saturated)
    for e in free:
        require(c[e], "weightless", "edge {} has weight 0, so λ does not limit it", e)
    a = total(Fraction(1, c[e]) for e in free)
    k = a - total(Fraction(1, c[e]) for e in leaving if c[e])
    return Inequality(a, k, need - total(capacity[e] or 0 for e in saturated))


def arc_inequality(network: Network, e: int) -> Inequality:
    """y ≤ c(e)x(e) ≤ c(e)·capacity(e)."""
    c, capacity = network.weight[e], network.capacity[e]
    require(c == 0 or capacity is not None, "ceiling", "edge {} does not limit y", e)
    return Inequality(0, -1, -c * (capacity or 0))


def summed(terms: Iterable[tuple[Exact, Inequality]]) -> Inequality:
    """The sum of inequalities, each with a multiplier ≥ 0."""
    terms = list(terms)
    return Inequality(*(total(weight * inequality[i] for weight, inequality in terms) for i in range(3)))


def check_bound(inequality: Inequality, value: Exact | None, y: Exact | None) -> None:
    """The inequality proves λ ≥ value; or, without a value, that there is no flow."""
    bound = inequality.without_y(y)
    if value is None:
        require(inequality.a == 0, "unbounded", "λ has the coefficient {}, so a large λ escapes", inequality.a)
        require(bound > 0, "contradiction", "the sum reads 0 ≥ {}, which is true", bound)
    else:
        require(inequality.a <= 1, "scale", "λ has the coefficient {} > 1", inequality.a)
        require(bound == value, "bound", "the certificate proves {}, not {}", bound, value)


def net_inflows(network: Network, flow: Sequence[Exact]) -> list[Exact]:
    """Inflow minus outflow at each node, for a flow between 0 and the capacities."""
    graph = network.graph
    net: list[Exact] = [0] * graph.n
    fractions: dict[int, list[Exact]] = defaultdict(list)  # These are kept apart, to be reduced once at each node.
    for e, (tail, head, x, limit) in enumerate(zip(graph.tails, graph.heads, flow, network.capacity, strict=True)):
        require(x.numerator >= 0, "sign", "edge {} carries {}", e, x)
        require(limit is None or x <= limit, "capacity", "edge {} carries {}, above {}", e, x, limit)
        if type(x) is int:
            net[head] += x
            net[tail] -= x
        else:
            fractions[head].append(x)
            fractions[tail].append(-x)
    for v, terms in fractions.items():
        net[v] += total(terms)
    return net


def extremes(network: Network, flow: Sequence[Exact]) -> tuple[Exact, Exact]:
    """The least and the greatest weighted value. Without arcs both are y, or 0."""
    values = {c * x for c, x in zip(network.weight, flow, strict=True)} or {network.y or 0}
    return min(values), max(values)


def check_spread(network: Network, primal: Any, spread: Exact) -> None:
    low, high = extremes(network, primal.flow)
    require(high - low == spread, "spread", "the flow's spread is {}, not {}", high - low, spread)
    require(primal.y in (None, low), "least", "the least value is {}, not {}", low, primal.y)


def check_range(network: Network, flow: Sequence[Exact], spread: Exact) -> None:
    (low, high), y = extremes(network, flow), network.y or 0
    require(y <= low and high <= y + spread, "range", "the values {} leave {}", [low, high], [y, y + spread])


def filled(network: Network, side: Collection[int], spread: Exact) -> list[int]:
    """The entering arcs whose capacity, and not y + λ, is what limits them."""
    top, c, capacity = (network.y or 0) + spread, network.weight, network.capacity
    entering = crossing(network.graph, side)[0]
    return [e for e in entering if (limit := capacity[e]) is not None and (c[e] == 0 or c[e] * limit < top)]


def check_mean(network: Network, side: Collection[int], needs: Iterable[Exact], spread: Exact) -> None:
    """The side's inequality, with one of the given needs, is λ ≥ spread."""
    lines = (cut_inequality(network, side, need, filled(network, side, spread)) for need in needs)
    attains = any(line.a and line.without_y(network.y) == line.a * spread for line in lines)
    require(attains, "mean", "the stated side does not have the stated mean")
