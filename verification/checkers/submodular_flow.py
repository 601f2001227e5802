"""Checks a balanced submodular flow (§4): the net inflow of every node set X is at most b(X).

The lower bound holds for any b. The *covers* prove the flow feasible because b is submodular: an order of the nodes
gives each node what b gains when it is added, and this greedy vertex w has w(X) ≤ b(X) on every X. So has any convex
combination of such vertices, and therefore any net inflow below one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor
from typing import Any

from .claim import Claim
from .exact import Exact, total
from .graph import Graph
from .refusal import expect, require
from .set_function import SetFunction
from .spread import (
    ARCS,
    Inequality,
    Network,
    arc_inequality,
    check_bound,
    check_spread,
    cut_inequality,
    net_inflows,
    summed,
)
from .submodularity import is_assumed, prove_submodular

DIRECTED = True
MEANING = "the least spread of a flow whose net inflow into every node set X is at most b(X)"
COVERS = ([{"root": ("node", None), "orders": [{"weight": "weight", "order": "nodes"}]}], ())
FAMILIES = ([{"weight": "weight", "parts": ["nodes"], "saturated": ("edges", ())}], ())
PRIMAL = {"flow": "per edge", "covers": COVERS, "y": ("number", None)}
DUAL = {
    "cuts": FAMILIES, "arcs": ARCS, "split": ("number", None), "above": FAMILIES, "arcs_above": ARCS,
    "submodularity": ("text", ""),
}  # fmt: skip


@dataclass
class Instance(Network):
    b: SetFunction
    intersecting: bool
    integer: bool


def read(graph: Graph, y: Exact | None = None) -> Instance:
    """Weights and capacities count only if the options, or the graph's ``arc_attributes``, name them."""
    graph.take_arc_attributes()
    intersecting, integer = graph.setting("intersecting", False), y is None and graph.setting("integer", False)
    expect(intersecting in (0, 1) and integer in (0, 1), "'integer' or 'intersecting' is neither true nor false")
    weight, capacity = graph.amounts("weight", None), graph.limits(None)
    if integer:
        expect(set(weight) <= {1}, "an integer flow has no weights")
        capacity = tuple(limit and floor(limit) for limit in capacity)
    b = SetFunction(graph, graph.setting("b", None, "set_function"))
    if not is_assumed(b):
        prove_submodular(b, intersecting)
    return Instance(graph, weight, capacity, y, b, intersecting, integer)


def check(instance: Instance, claim: Claim) -> str | None:
    if claim.primal:
        check_feasible(instance, claim.primal)
        check_spread(instance, claim.primal, claim.value)
    if claim.primal and instance.integer:
        require(all(x.denominator == 1 for x in claim.primal.flow), "integer", "the flow is not integer")
        check_integer_bound(instance, claim.dual, claim.value)
    else:
        check_bound(unsplit(instance, claim.dual), claim.value, None)
    return assumption(instance, claim)


def assumption(instance: Instance, claim: Claim) -> str | None:
    return "b is submodular" if claim.primal and is_assumed(instance.b) else None


def check_feasible(instance: Instance, primal: Any) -> None:
    """An intersecting b has a cover for each node as root, for the sets of that root and earlier roots."""
    z, n, empty = net_inflows(instance, primal.flow), instance.graph.n, instance.b.value(frozenset())
    require(empty >= 0, "empty set", "b(∅) = {} is negative, so no flow is feasible", empty)
    roots = [cover.root for cover in primal.covers]
    if roots == [None] and not instance.intersecting:
        return check_cover(instance, z, primal.covers[0], range(n))
    whole = len(roots) == n and set(roots) == set(range(n))
    require(whole, "covers", "expected a cover for each node as root, or one without a root if b is fully submodular")
    for i, cover in enumerate(primal.covers):
        check_cover(instance, z, cover, roots[:i])
    return None


def check_cover(instance: Instance, z: Sequence[Exact], cover: Any, others: Sequence[int]) -> None:
    """What the root has to spare, b({root}) − z(root), makes up for all shortfalls of the others' shares below z."""
    weights = total(mixed.weight for mixed in cover.orders)
    require(weights == 1, "convexity", "the weights of the orders sum to {}", weights)
    for mixed in cover.orders:
        require(set(mixed.order) == set(others), "order", "an order has the wrong nodes")
    spare = 0 if cover.root is None else instance.b.value(frozenset([cover.root])) - z[cover.root]
    slack = spare + total(min(share - z[v], 0) for v, share in shares(instance, cover).items())
    require(slack >= 0, "cover", "the greedy vertices fall short of the net inflow by {}", -slack)


def shares(instance: Instance, cover: Any) -> dict[int, Exact]:
    """The cover's convex combination of greedy vertices. Without a root, the first node gains all of its b."""
    gains: dict[int, list[Exact]] = {}
    for mixed in cover.orders:
        X = frozenset([] if cover.root is None else [cover.root])
        before = instance.b.value(X) if X else 0
        for v in mixed.order:
            after = instance.b.value(X := X | {v})
            gains.setdefault(v, []).append(mixed.weight * (after - before))
            before = after
    return {v: total(parts) for v, parts in gains.items()}


def outside(instance: Instance, parts: Sequence[Sequence[int]]) -> tuple[set[int], Exact]:
    """Disjoint sets keep at most Σ b(part), so the rest of the nodes need a net inflow of minus that."""
    rest = set(range(instance.graph.n)).difference(*parts)
    require(len(rest) + sum(map(len, parts)) == instance.graph.n, "disjoint", "the parts of a family overlap")
    return rest, -total(instance.b.value(frozenset(part)) for part in parts)


def inequalities(instance: Instance, families: Any, arcs: Any) -> list[tuple[Exact, Inequality]]:
    terms = [(f.weight, cut_inequality(instance, *outside(instance, f.parts), f.saturated)) for f in families]
    return terms + [(arc.weight, arc_inequality(instance, arc.edge)) for arc in arcs]


def unsplit(instance: Instance, dual: Any) -> Inequality:
    whole = dual.split is None and not dual.above and not dual.arcs_above
    require(whole, "split", "only the bound on an integer flow can be split")
    return summed(inequalities(instance, dual.cuts, dual.arcs))


def check_integer_bound(instance: Instance, dual: Any, value: Exact) -> None:
    """An integer flow has an integer y and spread, so bounds round up, and y skips (split, split + 1)."""
    if dual.split is None:
        branches = [(unsplit(instance, dual), None)]
    else:
        below = summed(inequalities(instance, dual.cuts, dual.arcs))
        above = summed(inequalities(instance, dual.above, dual.arcs_above))
        require(dual.split.denominator == 1, "split", "{} is not an integer", dual.split)
        require(below.k >= 0 >= above.k, "slope", "a bound weakens away from the split")
        branches = [(below, dual.split), (above, dual.split + 1)]
    for inequality, y in branches:
        bound = inequality.without_y(y)
        require(inequality.a <= 1, "scale", "λ has the coefficient {} > 1", inequality.a)
        impossible = inequality.a == 0 and bound > 0
        require(impossible or ceil(bound) >= value, "bound", "the certificate proves {}, not {}", ceil(bound), value)
