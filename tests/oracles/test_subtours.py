"""The separation of x(E[S]) ≤ |S| − 1, against all node sets."""

from fractions import Fraction
from random import Random

import pytest

from lp_models.balanced.subtours import LISTED_NODES, Subtours, heavy_sets
from lp_models.balanced.trees import Trees
from tests.oracles.brute_force import instance_of, multigraph, numbers, subsets
from tests.support import HAIR


def loads(graph, x):
    ends = list(zip(graph.tails, graph.heads, x, strict=True))
    return {S: sum(w for u, v, w in ends if u in S and v in S) for S in subsets(graph.n) if S}


def assert_exact(graph, x, load, unit):
    heavy = {S for S in load if load[S] > unit * (len(S) - 1)}
    found = heavy_sets(graph, x, unit)
    assert bool(found) == bool(heavy) and set(found) <= heavy, (graph, x, unit)


def test_a_heavy_set_is_found_exactly_if_there_is_one():
    """The unit is at the greatest density, or a hair below it; and 0, as for a ray."""
    for seed in range(150):
        rng = Random(seed)
        n = rng.choice([2, 4, 5, 6, 7, 7])
        graph = instance_of(n, ends := multigraph(rng, n, rng.randint(0, 2 * n)))
        x = numbers(rng, graph.m) if seed % 2 else rng.choices(range(4), k=graph.m)
        if seed % 5:  # Or a loop would decide.
            x = [w * (u != v) for (u, v), w in zip(ends, x, strict=True)]
        load = loads(graph, x)
        density = max(Fraction(load[S], len(S) - 1) for S in load if len(S) > 1)
        for unit in {density, density * (1 - HAIR), 0}:
            assert_exact(graph, x, load, unit)


def test_a_heavy_set_is_found_away_from_the_nodes_of_greatest_degree():
    """A cycle is too heavy by the least amount, and hangs from a star whose centre has a far greater degree."""
    for length in (3, 4, 5):
        cycle = [(v, (v + 1) % length) for v in range(length)]
        hubs = [(length, length + 1), (length + 1, length + 2), (length + 2, length)]
        graph = instance_of(length + 3, [*cycle, (0, length), *hubs])
        for excess in (0, 1):
            x = (
                [3 * (length - 1)] * (length - 1)
                + [3 * (length - 1) + excess, 2 * length]
                + [2 * length] * 2
                + [length]
            )
            assert_exact(graph, x, loads(graph, x), 3 * length)


def test_all_sets_are_listed_up_to_a_size_and_only_a_few_beyond_it():
    def family(n, added):
        path = instance_of(n, [(v, v + 1) for v in range(n - 1)])
        return Subtours(Trees(path), lambda: None).family(added.append, 1)

    assert family(LISTED_NODES, every := []) is None and every == [("set", S) for S in subsets(LISTED_NODES) if S]
    rest = family(LISTED_NODES + 1, few := [])
    assert 0 < len(few) <= LISTED_NODES
    with pytest.raises(ValueError, match="no subtour set"):
        rest.add(("set", frozenset()))
