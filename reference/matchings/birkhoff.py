"""The Birkhoff–von Neumann decomposition of a flow with the same amount at every node (end of §6.1)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reference.kernels.integers import over_common_denominator
from reference.matchings.bipartite import Bipartite
from reference.records.numbers import Exact, ratio
from reference.records.packing import Packing, WeightedEdges


def decompose(graph: Bipartite, flow: Sequence[Exact]) -> Packing:
    """By Hall's theorem the support has a perfect matching. Taking it off uses up an edge, so at most m do."""
    rest, scale = over_common_denominator(flow)
    packing = []
    while rest.any():
        matching = np.flatnonzero(graph.send((rest > 0).astype(np.int64), 1).flow[: len(rest)])
        weight = int(rest[matching].min())
        rest[matching] -= weight
        packing.append(WeightedEdges(ratio(weight, scale), tuple(matching.tolist())))
    return Packing(tuple(packing))
