from itertools import combinations

import pytest
from hypothesis import given

import verification
from reference import SetFunction, submodular_minimum


def assert_certified(f, ground, minimum):
    mixed = dict.fromkeys(ground, 0)
    for term in minimum.orders:
        for i, v in enumerate(term.order):
            mixed[v] += term.weight * (f(frozenset(term.order[: i + 1])) - f(frozenset(term.order[:i])))
    assert sum(term.weight for term in minimum.orders) == 1 and all(term.weight > 0 for term in minimum.orders)
    assert f(frozenset()) + sum(min(x, 0) for x in mixed.values()) == minimum.value == f(frozenset(minimum.side))


@given(verification.instances("submodular-flow", max_nodes=7))
def test_agrees_with_enumeration(G):
    f = SetFunction(G.graph["set_function"])
    minimum = submodular_minimum(f, G)
    assert minimum.value == min(f(X) for size in range(len(G) + 1) for X in combinations(G, size))
    assert_certified(f, G, minimum)


@pytest.mark.parametrize("unit", [1, 10**30, 10**400])
def test_forty_elements_without_enumeration(unit):
    def f(X):
        return unit * (sum((v in X) != (v + 1 in X) for v in range(39)) * 5 + sum(v % 7 - 4 for v in X)) + sum(X) + 3

    minimum = submodular_minimum(f, range(40))
    assert minimum.oracle_calls < 50_000
    assert_certified(f, range(40), minimum)
