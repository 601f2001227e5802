"""Algorithm 5 for capacities that leave almost nothing to spare, such as a vertex of the cut LP.

There a full search for a small T-cut costs far more than a T-join does, and mostly confirms the step. But no cut
ever regains slack, so a packing that gets to its end has confirmed every one of its steps.
"""

from __future__ import annotations

from reference.kernels.undirected_cuts import Tally
from reference.records.instances import PackingInstance, reduced
from reference.records.numbers import Exact, ratio
from reference.records.packing import PackingStep
from reference.t_joins.guidance import Guide, OverstepError
from reference.t_joins.t_join_step import algorithm_6


def hasty_packing(instance: PackingInstance, value: Exact, tally: Tally) -> list[PackingStep]:
    """The iterations for a value of at most λ(G). Steps rest on a quick search, and are taken back if it erred.

    The guide's memory stands in for the laminar family. Each step that is cut short or taken back adds a new
    cut to it, so the loop ends, but Algorithm 5's bound on the iterations is not claimed.
    """
    guide, capacity = Guide(instance, tally, hasty=True), list(instance.capacity)
    steps: list[PackingStep] = []
    while value > 0:
        try:
            U = guide.wide_join(capacity, (), value)
            alpha, S, _ = algorithm_6(instance, capacity, value, U, guide.find)
        except OverstepError:
            if not guide.refutes(capacity, value, search=True):
                raise AssertionError("no T-join fits although no T-cut is too small") from None
            while guide.refutes(capacity, value):
                assert steps, "the value is above a T-cut"
                last = steps.pop()
                capacity, value = reduced(capacity, last.edges, -last.alpha), last.remaining
            continue
        alpha = min(alpha, value)
        steps.append(PackingStep(U, alpha, min(capacity[e] for e in U), value, instance.named(S) if S else None))
        capacity, value = reduced(capacity, U, alpha), ratio(value - alpha)
    return steps
