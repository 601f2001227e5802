"""What the balanced 1-packings of §8 share: members of total weight 1 whose edge loads have the stated spread."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .claim import Claim
from .exact import Exact
from .graph import Graph
from .packings import all_nodes, check_packing
from .refusal import require


@dataclass
class Instance:
    """A capacity of ``None`` is no limit."""

    graph: Graph
    capacity: tuple[Exact | None, ...]

    @property
    def terminals(self) -> frozenset[int]:
        return all_nodes(self.graph)


def read_balanced(graph: Graph) -> Instance:
    all_nodes(graph)
    return Instance(graph, graph.limits("capacity"))


def check_loads(instance: Instance, claim: Claim, require_member: Callable[[Any, Any], None]) -> None:
    load = check_packing(instance, claim.primal.packing, 1, require_member)
    spread = max(load) - min(load) if load else 0
    require(spread == claim.value, "spread", "the loads have the spread {}, not {}", spread, claim.value)
