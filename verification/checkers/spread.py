"""What the checkers of §3 and §4 share: the arithmetic of a·λ + k·y ≥ B, and net inflows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reference.records.graph import NodeSet, Skeleton
from reference.records.numbers import Exact
from verification.checkers.refusal import one_per_edge, require


class Inequality(NamedTuple):
    """a·λ + k·y ≥ b, which holds for the least value y and the spread λ of every flow."""

    a: Exact = 0
    k: Exact = 0
    b: Exact = 0

    def plus(self, weight: Exact, a: Exact, k: Exact, b: Exact) -> Inequality:
        return Inequality(self.a + weight * a, self.k + weight * k, self.b + weight * b)

    def without_y(self, y: Exact | None) -> Exact:
        """A lower bound on a·λ: at the given y, or at every y ≥ 0 if none is given."""
        if y is not None:
            return self.b - self.k * y
        require(self.k <= 0, "slope", "y has the coefficient {} > 0, so the bound fades as y grows", self.k)
        return self.b


def check_bound(total: Inequality, value: Exact | None, y: Exact | None) -> None:
    """The inequality proves λ ≥ value; or, without a value, that there is no flow."""
    bound = total.without_y(y)
    if value is None:
        require(total.a == 0, "unbounded", "λ has the coefficient {}, so a large λ escapes", total.a)
        require(bound > 0, "contradiction", "the sum reads 0 ≥ {}, which is true", bound)
    else:
        require(total.a <= 1, "scale", "λ has the coefficient {} > 1", total.a)
        require(bound == value, "bound", "the certificate proves {}, not {}", bound, value)


def net_inflows(graph: Skeleton, flow: Sequence[Exact]) -> list[Exact]:
    """Inflow minus outflow at each node, for a flow that is non-negative."""
    one_per_edge(graph, flow)
    net: list[Exact] = [0] * graph.n
    for e, (tail, head, x) in enumerate(zip(graph.tails, graph.heads, flow, strict=True)):
        require(x >= 0, "sign", "edge {} carries {}", e, x)
        net[head] += x
        net[tail] -= x
    return net


def check_spread(values: Sequence[Exact], spread: Exact | None, stated_y: Exact | None) -> None:
    low, high = min(values, default=0), max(values, default=0)
    require(high - low == spread, "spread", "the flow's spread is {}, not {}", high - low, spread)
    require(stated_y in (None, low), "least", "the least value is {}, not {}", low, stated_y)


def check_range(values: Sequence[Exact], y: Exact, spread: Exact) -> None:
    require(spread >= 0, "range", "the spread {} is negative", spread)
    for e, x in enumerate(values):
        require(y <= x <= y + spread, "range", "edge {} has {}, outside [{}, {}]", e, x, y, y + spread)


def check_mean(side: NodeSet, lines: Sequence[Inequality], y: Exact, spread: Exact) -> None:
    """One of the side's lines in the certificate has the height ``spread``. A spread of 0 needs no side."""
    attains = any(line.a and line.without_y(y) == line.a * spread for line in lines)
    require(attains or not (side or spread), "mean", "{} is no cut of the certificate with the stated mean", side)
