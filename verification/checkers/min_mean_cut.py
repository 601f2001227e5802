"""Checks a minimum mean cut (Algorithm 2), whose value is −h(y): a flow within [y, y + h], and a set of that mean."""

from __future__ import annotations

from . import submodular_flow
from .claim import Claim
from .graph import Graph
from .spread import check_bound, check_mean, check_range, read_y
from .submodular_flow import COVERS, Instance, assumption, check_feasible, outside, unsplit

DIRECTED = True
MEANING = "minus the least λ ≥ 0 for which a flow within [y, y + λ] has a net inflow of at most b(X) into every X"
PRIMAL = {"flow": "per edge", "side": "nodes", "covers": COVERS}
DUAL = submodular_flow.DUAL


def read(graph: Graph) -> Instance:
    return submodular_flow.read(graph, read_y(graph, 0))


def check(instance: Instance, claim: Claim) -> str | None:
    spread = claim.value and -claim.value
    check_bound(unsplit(instance, claim.dual), spread, instance.y)
    if claim.primal:
        check_feasible(instance, claim.primal)
        check_range(instance, claim.primal.flow, spread)
        if (side := claim.primal.side) or spread:  # The value 0 needs no set.
            # The side counts whole, or in the parts into which the certificate divides it.
            rest, need = outside(instance, [side])
            divided = [outside(instance, family.parts) for family in claim.dual.cuts]
            check_mean(instance, rest, [need, *(need for same, need in divided if same == rest)], spread)
    return assumption(instance, claim)
