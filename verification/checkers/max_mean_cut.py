"""Checks h(y) (Algorithm 1): a flow within [y, y + h], a proof that no less will do, and a cut of mean h."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from . import balanced_flow
from .balanced_flow import Instance, check_flow, inequalities, need
from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .spread import check_bound, check_mean, check_range, crossing, read_y, summed

DIRECTED = True
MEANING = "the least λ ≥ 0 for which a flow x with y ≤ c(e)x(e) ≤ y + λ meets the demands within the arcs' bounds"
PRIMAL = {"flow": "per edge", "side": "nodes"}
DUAL = balanced_flow.DUAL


def read(graph: Graph) -> Instance:
    return balanced_flow.read(graph, read_y(graph, None))


def check(instance: Instance, claim: Claim) -> None:
    check_bound(summed(inequalities(instance, claim.dual)), claim.value, instance.y)
    if claim.primal:
        check_flow(instance, claim.primal.flow)
        check_range(instance, claim.primal.flow, claim.value)
        # No cut is needed for the value 0, or for one that the lower bound of a single arc sets.
        if (side := claim.primal.side) or claim.value not in (0, _highest_floor(instance) - (instance.y or 0)):
            check_mean(instance, side, [need(instance, side) + _surplus(instance, side)], claim.value)


def _highest_floor(instance: Instance) -> Exact:
    return max((c * least for c, least in zip(instance.weight, instance.lower, strict=True) if least), default=0)


def _surplus(instance: Instance, side: Sequence[int]) -> Exact:
    """What their lower bounds make the leaving arcs take beyond y/c."""
    c, lower, leaving = instance.weight, instance.lower, crossing(instance.graph, side)[1]
    return total(max(lower[e] - (Fraction(instance.y or 0, c[e]) if c[e] else 0), 0) for e in leaving if lower[e])
