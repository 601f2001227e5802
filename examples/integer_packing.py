"""Conjecture: in a cubic graph with T = V, disjoint T-joins reach the minimum T-cut."""

from itertools import combinations

from verification import Conjecture


def packs(instance, edges, k):
    """Whether these edges hold k disjoint T-joins."""
    joins = (J for size in range(instance.n) for J in combinations(edges, size) if instance.is_join(J))
    return k == 0 or any(packs(instance, edges - set(J), k - 1) for J in joins)


integer_packing = Conjecture(
    "t-join-packing",
    options={"terminals": "all", "capacity": None},
    hypothesis=lambda trial: {degree for _, degree in trial.graph.degree} == {3},
    conclusion=lambda trial: packs(trial.instance, set(range(trial.instance.m)), trial.result.value),
)
