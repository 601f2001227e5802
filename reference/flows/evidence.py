"""From the bounds that a search found to the certificate and the trace of a result."""

from __future__ import annotations

from itertools import compress

from reference.flows.network import CutWitness, Network
from reference.parametric.bound import Bound, Mix
from reference.records.balanced_flow import CutMix, WeightedArc, WeightedCut
from reference.records.graph import NodeSet
from reference.records.numbers import Exact, ratio
from reference.records.parametric import Step
from reference.records.result import Trace


class Evidence:
    """Collects the steps of one run on a network."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._steps: list[Step] = []

    def outer_step(self, role: str, y: Exact, bound: Bound) -> None:
        """Record an iteration in y."""
        if bound.is_wall:
            wall = ratio(bound.b, bound.k) if bound.k else None
            self._steps.append(Step(role, y, None, None, *self._cut(bound), wall, self._network.cuts))
        else:
            line = bound.at(y), bound.slope
            self._steps.append(Step(role, y, *line, *self._cut(bound), None, self._network.cuts))

    def inner_step(self, y: Exact, spread: Exact, bound: Bound | None) -> None:
        """Record an iteration in λ, whose value is H_y(λ) of §3.4."""
        if bound is None:
            self._steps.append(Step("optimum", spread, 0, 0, work=self._network.cuts))
        else:
            role, line = "wall" if bound.is_wall else "cut", (bound.excess(y, spread), -bound.a)
            self._steps.append(Step(role, spread, *line, *self._cut(bound), None, self._network.cuts))

    def trace(self, method: str) -> Trace[Step]:
        return Trace(method, tuple(self._steps), {"minimum cuts": self._network.cuts})

    def certificate(self, proof: Mix) -> CutMix:
        return CutMix(
            tuple(WeightedCut(w, *self._cut(b)) for w, b in proof if isinstance(b.witness, CutWitness)),
            tuple(WeightedArc(w, b.witness) for w, b in proof if isinstance(b.witness, int)),
            any(b.witness is None for _, b in proof),
        )

    def _cut(self, bound: Bound) -> tuple[NodeSet, tuple[int, ...]]:
        if not isinstance(bound.witness, CutWitness):
            return (), ()
        side = compress(self._network.instance.nodes, bound.witness.inside.tolist())
        return tuple(side), bound.witness.saturated
