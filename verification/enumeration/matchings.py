"""The packing value and α_M in a bipartite graph, from all cuts Z."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from reference.records.instances import PackingInstance
from reference.records.numbers import Exact
from verification.enumeration.subsets import subsets


def directed_cuts(instance: PackingInstance) -> Iterator[tuple[frozenset[int], int, list[int]]]:
    """Every Z, with k(Z) and δ(Z)."""
    S = instance.left or frozenset()
    arcs = [(u, v) if u in S else (v, u) for u, v in zip(instance.tails, instance.heads, strict=True)]
    for Z in subsets(range(instance.n)):
        yield Z, len(Z & S) - len(Z - S), [e for e, (s, t) in enumerate(arcs) if s in Z and t not in Z]


def packing_value(instance: PackingInstance) -> Exact:
    return min(Fraction(sum(instance.capacity[e] for e in out), k) for _, k, out in directed_cuts(instance) if k > 0)


def step_length(instance: PackingInstance, M: Sequence[int]) -> Exact:
    value, limits = packing_value(instance), [instance.capacity[e] for e in M]
    for _, k, out in directed_cuts(instance):
        if (extra := len(set(out) & set(M)) - k) > 0:
            limits.append(Fraction(sum(instance.capacity[e] for e in out) - k * value, extra))
    return min(limits)
