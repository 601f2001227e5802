"""Checks a balanced packing of perfect matchings (§8), in any graph.

Under the prices of ``prices.py`` a 1-packing has Σ load(e)·x(e) ≥ Σp + Σz. Each edge's load is paid for by multiples
of its limits x ≤ y + λ (``upper``), x ≥ y (``lower``) and x ≤ capacity (``edges``), which gives a·λ + k·y ≥ b.
"""

from __future__ import annotations

from typing import Any

from .balanced_packing import Instance, check_loads, read_balanced
from .claim import Claim
from .exact import total
from .packings import CUTS, PACKING, require_matching
from .prices import edge_loads
from .refusal import require
from .spread import Inequality, check_bound

DIRECTED = False
MEANING = "the least spread of the edge loads of perfect matchings of total weight 1 that fit within the capacities"
PRIMAL = PACKING
DUAL = {
    "upper": (["weight"], ()),
    "lower": (["weight"], ()),
    "edges": (["weight"], ()),
    "nodes": ("numbers", ()),
    "cuts": CUTS,
}

read = read_balanced


def check(instance: Instance, claim: Claim) -> None:
    if claim.primal:
        check_loads(instance, claim, require_matching)
    check_bound(inequality(instance, claim.dual), claim.value, None)


def inequality(instance: Instance, dual: Any) -> Inequality:
    graph = instance.graph
    upper, lower, capped = (numbers or [0] * graph.m for numbers in (dual.upper, dual.lower, dual.edges))
    require(len(upper) == len(lower) == len(capped) == graph.m, "length", "expected a number for each edge")
    for e, load in enumerate(edge_loads(instance, dual.nodes or [0] * graph.n, dual.cuts)):
        require(not capped[e] or instance.capacity[e] is not None, "ceiling", "edge {} has no capacity", e)
        paid, is_loop = upper[e] - lower[e] + capped[e], graph.tails[e] == graph.heads[e]  # A loop carries nothing.
        require(is_loop or load <= paid, "price", "edge {} has the load {}, above {}", e, load, paid)
    least = total([*dual.nodes, *(cut.weight for cut in dual.cuts)])
    capacities = total(price * (limit or 0) for price, limit in zip(capped, instance.capacity, strict=True))
    return Inequality(total(upper), total(upper) - total(lower), least - capacities)
