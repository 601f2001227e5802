"""What is timed: families of instances at sizes a factor of ten apart, each with its peers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from random import Random

import reference
from reference.records.graph import Graph
from reference.records.result import AnyResult
from verification.bench import instances, peers
from verification.bench.peers import Peer


@dataclass(frozen=True)
class Workload:
    """The ratio is taken against the fastest of ``peers``; ``also`` are only shown. ``targets`` are by size."""

    problem: str
    unit: str
    sizes: tuple[int, ...]
    build: Callable[[Random, int], Graph]
    ours: Callable[[Graph], AnyResult]
    peers: Mapping[str, Peer]
    also: Mapping[str, Peer] = field(default_factory=dict)
    targets: Mapping[int, int] = field(default_factory=dict)


def _solvers(build: Callable[[Graph], peers.Matrices]) -> tuple[dict[str, Peer], dict[str, Peer]]:
    methods = {"HiGHS simplex": "simplex", "HiGHS interior": "ipm"}
    return {name: partial(peers.highs, build, method) for name, method in methods.items()}, {
        "CBC": partial(peers.cbc, build)
    }


_FLOW = reference.balanced_flow, *_solvers(peers.flow_matrices)

WORKLOADS = {
    "flow-random": Workload(
        "balanced-flow",
        "arcs",
        (1_000, 10_000, 100_000, 1_000_000),
        instances.random_network,
        *_FLOW,
        {10_000: 25, 100_000: 100},
    ),
    "flow-grid": Workload(
        "balanced-flow", "nodes", (14**2, 45**2, 141**2), instances.street_grid, *_FLOW, {141**2: 15}
    ),
    "flow-clustered": Workload("balanced-flow", "arcs", (1_000, 10_000, 100_000), instances.clustered_network, *_FLOW),
    "flow-weighted": Workload("balanced-flow", "arcs", (1_000, 10_000, 100_000), instances.weighted_network, *_FLOW),
    "matching-value": Workload(
        "matching-packing-value",
        "nodes a side",
        (100, 1_000, 10_000),
        instances.bipartite,
        reference.matching_packing_value,
        *_solvers(peers.matching_matrices),
        {10_000: 20},
    ),
    "t-join-packing": Workload(
        "t-join-packing",
        "nodes",
        (20, 200),
        instances.regular_with_terminals,
        reference.t_join_packing,
        {"HiGHS columns": peers.join_columns},
        targets={200: 5},
    ),
    "submodular-flow": Workload(
        "submodular-flow",
        "nodes",
        (6, 60),
        instances.submodular_network,
        reference.balanced_submodular_flow,
        {"HiGHS rows": partial(peers.set_rows, "highs"), "CBC rows": partial(peers.set_rows, "cbc")},
        targets={60: 3},
    ),
}
