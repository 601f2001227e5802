"""Checks h(y) (Algorithm 1): a flow within [y, y + h], a proof that no less will do, and a cut of mean h."""

from __future__ import annotations

from . import balanced_flow
from .balanced_flow import Instance, check_flow, inequalities, need
from .claim import Claim
from .graph import Graph
from .spread import check_bound, check_mean, check_range, read_y, summed

DIRECTED = True
MEANING = "the least λ ≥ 0 for which a flow x with y ≤ c(e)x(e) ≤ y + λ meets the demands within the capacities"
PRIMAL = {"flow": "per edge", "side": "nodes"}
DUAL = balanced_flow.DUAL


def read(graph: Graph) -> Instance:
    return balanced_flow.read(graph, read_y(graph, None))


def check(instance: Instance, claim: Claim) -> None:
    check_bound(summed(inequalities(instance, claim.dual)), claim.value, instance.y)
    if claim.primal:
        check_flow(instance, claim.primal.flow)
        check_range(instance, claim.primal.flow, claim.value)
        if (side := claim.primal.side) or claim.value:  # The value 0 needs no cut.
            check_mean(instance, side, [need(instance, side)], claim.value)
