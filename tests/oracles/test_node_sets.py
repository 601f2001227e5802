"""The separation of the submodular rows by greedy vertices, against all node sets."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from lp_models import Solver
from lp_models.core.errors import SolverError
from lp_models.core.program import LinearProgram
from lp_models.core.solve import solve
from lp_models.submodular import separation
from lp_models.submodular.covers import are_covers
from lp_models.submodular.separation import Covered, Separation
from reference import SetFunction
from reference.records.oracle import bits, members
from reference.records.submodular_flow import Cover, WeightedOrder, submodular_instance
from tests.oracles.brute_force import inflow, subsets, tight_digraph
from tests.support import HAIR

HIGHS = Solver("highs")


def tight_instance(rng, intersecting):
    G, ends, flow = tight_digraph(rng, intersecting)
    return submodular_instance(G), ends, flow


def violated(instance, ends, flow):
    return {bits(X) for X in subsets(instance.n) if X and inflow(ends, flow, X) > instance.b(bits(X))}


def rule_out(instance, ends, sets, lower, upper):
    lp = LinearProgram("min", "sets")
    for e, (low, high) in enumerate(zip(lower, upper, strict=True)):
        lp.variable(("x", e), nonnegative=None)
        lp.row("lower", ("lower", e), {("x", e): 1}, ">=", low)
        if high is not None:
            lp.row("upper", ("upper", e), {("x", e): 1}, "<=", high)
    for X in sets:
        terms = {("x", e): inflow([arc], [1], members(X)) for e, arc in enumerate(ends)}
        lp.row("set", ("set", X), terms, "<=", instance.b(X))
    return solve(lp, HIGHS).status == "infeasible"


def moved(rng, flow):
    e, step = rng.randrange(len(flow)), rng.choice([HAIR, HAIR, 1, 3])
    return [*flow[:e], max(0, flow[e] + rng.choice([step, -step])), *flow[e + 1 :]]


@pytest.mark.parametrize("intersecting", [False, True])
def test_a_violated_set_is_found_exactly_if_there_is_one(intersecting):
    verdicts = []
    for seed in range(12):
        instance, ends, start = tight_instance(rng := Random(seed), intersecting)
        oracle = Separation(instance, HIGHS)
        for flow in (moved(rng, start), start, moved(rng, start), moved(rng, start)):
            culprits, found = violated(instance, ends, flow), oracle.within(flow, flow)
            verdicts.append(bool(culprits))
            if culprits:
                assert culprits.intersection(found), seed
                assert not are_covers(instance, flow, Separation(instance, HIGHS).covers(start))
            else:
                assert found.flow == tuple(flow) and are_covers(instance, flow, found.covers), seed
    assert 10 < sum(verdicts) < len(verdicts) - 15


@pytest.mark.parametrize("intersecting", [False, True])
def test_between_bounds_there_is_a_flow_or_else_sets_that_rule_all_out(intersecting, monkeypatch):
    monkeypatch.setattr(separation, "_UNSCOUTED", 4)
    verdicts = []
    for seed in range(20):
        instance, ends, flow = tight_instance(rng := Random(seed), intersecting)
        lower = moved(rng, moved(rng, flow))
        upper = [rng.choice([x, x, x + HAIR, x + Fraction(1, 2), x + 2, None]) for x in lower]
        found = Separation(instance, HIGHS).within(lower, upper)
        verdicts.append(isinstance(found, Covered))
        if isinstance(found, Covered):
            assert all(a <= x and (b is None or x <= b) for a, x, b in zip(lower, found.flow, upper, strict=True))
            assert not violated(instance, ends, found.flow) and are_covers(instance, found.flow, found.covers), seed
        else:
            assert rule_out(instance, ends, found, lower, upper), seed
    assert 3 < sum(verdicts) < len(verdicts) - 3


def test_an_infeasible_flow_has_no_covers():
    instance = submodular_instance(nx.DiGraph([(0, 1)]), SetFunction.modular({0: -1, 1: 1}))
    with pytest.raises(SolverError, match="violates a set"):
        Separation(instance, HIGHS).covers([1 + HAIR])


@pytest.mark.parametrize("intersecting", [False, True])
def test_nothing_but_a_convex_mix_of_whole_orders_for_every_root_is_a_cover(intersecting):
    """The flow has room to spare, so that each forgery is refused for its form alone."""
    instance = submodular_instance(nx.DiGraph([(0, 1), (1, 2)]), lambda X: 9 * len(X), intersecting=intersecting)
    *others, last = covers = Separation(instance, HIGHS).covers([1, 1])
    order = last.orders[0].order

    def mixed(*weights, order=order):
        return [*others, replace(last, orders=tuple(WeightedOrder(weight, order) for weight in weights))]

    assert are_covers(instance, [1, 1], mixed(0, HAIR, 1 - HAIR))
    for forged in (
        mixed(1 + HAIR),
        mixed(1 - HAIR),
        mixed(1 + HAIR, -HAIR),
        mixed(1, order=order[1:]),
        mixed(1, order=tuple("stranger" if v == 1 else v for v in order)),
        others,
        [*covers, last],
        [*others, replace(last, root="stranger")],
        [Cover((WeightedOrder(1, (0, 1, 2)),))] if intersecting else [replace(last, root=0)],
    ):
        assert not are_covers(instance, [1, 1], forged), forged
