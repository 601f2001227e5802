"""Line 2 of Algorithm 5: a T-join that crosses each cut of the family once."""

from __future__ import annotations

from collections.abc import Sequence

from reference.kernels.blossom import Blossoms
from reference.records.instances import PackingInstance
from reference.records.numbers import Exact, ratio
from reference.t_joins.t_cut import Side, terminal_degrees
from reference.t_joins.t_join import by_metric

_WORST = 4096


def any_join(instance: PackingInstance, capacity: Sequence[Exact], family: Sequence[Side]) -> tuple[int, ...]:
    """As in the thesis: an edge costs the number of the family's cuts that it is in."""
    return by_metric(instance, _crossings(instance, capacity, family))


def wide_join(
    instance: PackingInstance, capacity: Sequence[Exact], family: Sequence[Side], value: Exact
) -> tuple[int, ...]:
    """Among those joins, one that promises a long step. A poor guess costs iterations, never correctness.

    It shuns thin edges, and more than one edge at a terminal whose own cut is nearly minimum.
    """
    crossings = _crossings(instance, capacity, family)
    aim = min(value, max(capacity))

    def worry(room: Exact) -> int:
        return _WORST if 8 * room <= aim else int(8 * float(aim / min(room, aim)) ** 3)

    tight = {v: worry(ratio(degree - value, 2)) for v, degree in terminal_degrees(instance, capacity).items()}
    dominant = 3 * _WORST * instance.n
    cost = {
        e: count * dominant + worry(capacity[e]) + tight.get(instance.tails[e], 0) + tight.get(instance.heads[e], 0)
        for e, count in crossings.items()
    }
    edges = list(cost)
    search = Blossoms(instance.n, [(instance.tails[e], instance.heads[e], cost[e]) for e in edges], instance.terminals)
    return tuple(edges[i] for i in search.join())


def _crossings(instance: PackingInstance, capacity: Sequence[Exact], family: Sequence[Side]) -> dict[int, int]:
    inside = [0] * instance.n
    for i, side in enumerate(family):
        for v in side:
            inside[v] |= 1 << i
    ends = zip(instance.tails, instance.heads, capacity, strict=True)
    return {e: (inside[u] ^ inside[v]).bit_count() for e, (u, v, amount) in enumerate(ends) if amount}
