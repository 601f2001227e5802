"""Checks a submodular flow in polynomially many oracle calls.

The lower bound holds for any b. The covers prove feasibility if b is submodular (intersecting submodular,
for rooted covers), which reading the instance has tested: in full up to 12 nodes, and by sampling beyond.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import ceil

from reference.records.numbers import Exact
from reference.records.oracle import bits
from reference.records.submodular_flow import (
    Cover,
    FamilyMix,
    SubmodularInstance,
    SubmodularResult,
    WeightedFamily,
)
from verification.checkers.refusal import node_set, non_negative_weights, require, solution_of
from verification.checkers.spread import Inequality, check_bound, check_spread, net_inflows


def check(instance: SubmodularInstance, result: SubmodularResult) -> None:
    if (primal := solution_of(result)) is not None:
        check_feasible(instance, primal.flow, primal.covers)
        check_spread(primal.flow, result.value, primal.y)
        if instance.integer:
            require(all(x.denominator == 1 for x in primal.flow), "integer", "the flow is not integer")
            return check_integer_bound(instance, result.dual, result.value or 0)
    return check_bound(unsplit(instance, result.dual), result.value, None)


def check_feasible(instance: SubmodularInstance, flow: Sequence[Exact], covers: Sequence[Cover]) -> None:
    z, b = net_inflows(instance, flow), instance.b
    require(b(0) >= 0, "empty set", "b(∅) = {} is negative, so no flow is feasible", b(0))
    if not instance.intersecting and [cover.root for cover in covers] == [None]:
        return _check_cover(instance, z, covers[0], frozenset(range(instance.n)))
    roots = [cover.root for cover in covers]
    whole = None not in roots and len(node_set(instance, roots)) == instance.n
    require(
        whole,
        "covers",
        "expected a cover for each node as root, or one without a root if b is fully submodular",
    )
    for i, cover in enumerate(covers):
        _check_cover(instance, z, cover, instance.numbered(roots[:i]))
    return None


def _check_cover(instance: SubmodularInstance, z: Sequence[Exact], cover: Cover, others: frozenset[int]) -> None:
    weights = [mixed.weight for mixed in cover.orders]
    non_negative_weights(weights)
    require(sum(weights) == 1, "convexity", "the weights of the orders sum to {}", sum(weights))
    root = None if cover.root is None else instance.index[cover.root]
    base = 0 if root is None else 1 << root
    start = instance.b(base) if base else 0
    surplus = {v: -z[v] for v in others}
    for mixed in cover.orders:
        require(node_set(instance, mixed.order) == others, "order", "{} orders the wrong nodes", mixed.order)
        order = [instance.index[node] for node in mixed.order]
        for v, (before, after) in zip(order, pairwise([start, *instance.b.along(order, base)]), strict=True):
            surplus[v] += mixed.weight * (after - before)
    slack = (0 if root is None else start - z[root]) + sum(min(x, 0) for x in surplus.values())
    require(slack >= 0, "cover", "the greedy vertices fall short of the net inflow by {}", -slack)


def unsplit(instance: SubmodularInstance, mix: FamilyMix) -> Inequality:
    require(mix.split is None and not mix.above, "split", "only the bound on an integer flow can be split")
    return summed(instance, mix.cuts)


def summed(instance: SubmodularInstance, families: Sequence[WeightedFamily]) -> Inequality:
    non_negative_weights(family.weight for family in families)
    total = Inequality()
    for family in families:
        total = total.plus(family.weight, *family_inequality(instance, family))
    return total


def family_inequality(instance: SubmodularInstance, family: WeightedFamily) -> Inequality:
    parts = [node_set(instance, part) for part in family.parts]
    union = frozenset().union(*parts)
    require(len(union) == sum(map(len, parts)), "disjoint", "the parts {} overlap", family.parts)
    ends = [(tail in union, head in union) for tail, head in zip(instance.tails, instance.heads, strict=True)]
    leaving, entering = ends.count((True, False)), ends.count((False, True))
    return Inequality(leaving, leaving - entering, -sum(instance.b(bits(part)) for part in parts))


def check_integer_bound(instance: SubmodularInstance, mix: FamilyMix, value: Exact) -> None:
    """An integer flow has an integer y and spread, so bounds round up, and y skips (split, split + 1)."""
    if mix.split is None:
        total = unsplit(instance, mix)
        bounds = [(total, total.without_y(None))]
    else:
        below, above = summed(instance, mix.cuts), summed(instance, mix.above)
        require(type(mix.split) is int, "split", "{} is not an integer", mix.split)
        require(below.k >= 0 >= above.k, "slope", "a bound weakens away from the split")
        bounds = [(below, below.without_y(mix.split)), (above, above.without_y(mix.split + 1))]
    for total, bound in bounds:
        require(total.a <= 1, "scale", "λ has the coefficient {} > 1", total.a)
        impossible = total.a == 0 and bound > 0
        require(
            impossible or ceil(bound) >= value,
            "bound",
            "the certificate proves {}, not {}",
            ceil(bound),
            value,
        )
