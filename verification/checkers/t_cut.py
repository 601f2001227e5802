"""Checks a minimum T-cut (Algorithm 3) against a packing of T-joins of the same value."""

from __future__ import annotations

from . import t_join_packing
from .claim import Claim
from .packings import Instance, require_optimal

DIRECTED = False
MEANING = "the least capacity of a cut that has an odd number of terminals on each side"
PRIMAL, DUAL = t_join_packing.DUAL, t_join_packing.PRIMAL

read = t_join_packing.read


def check(instance: Instance, claim: Claim) -> None:
    require_optimal(claim)
    t_join_packing.check_pair(instance, claim.dual.packing, claim.primal.side, claim.value)
