"""How a checker says no, and the conditions that all results share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import is_dataclass
from fractions import Fraction
from typing import Any, TypeVar

from reference.records.display import brief, record_items
from reference.records.errors import ParapackError
from reference.records.graph import Node, Skeleton
from reference.records.numbers import Exact
from reference.records.result import Result

Primal = TypeVar("Primal")

# Fields that hold the user's nodes, which may be anything hashable, floats included.
_NODE_FIELDS = {"side", "parts", "order", "root"}


class CertificateError(ParapackError):
    """A result does not prove what it claims. ``condition`` names the condition that it breaks."""

    def __init__(self, condition: str, message: str) -> None:
        super().__init__(condition, message)
        self.condition = condition

    def __str__(self) -> str:
        return ": ".join(self.args)


def require(holds: object, condition: str, message: str, *values: object) -> None:
    """Refuse unless ``holds``. The values fill the braces of the message, and only on refusal."""
    if not holds:
        raise CertificateError(condition, message.format(*map(brief, values)))


def solution_of(result: Result[Primal, Any]) -> Primal | None:
    """The primal solution, once the result is known to be exact and to agree with its own status."""
    require(result.status in ("optimal", "infeasible"), "status", "{} is no status", result.status)
    optimal = result.status == "optimal"
    consistent = optimal == (result.value is not None) == (result.primal is not None)
    require(consistent, "status", "exactly the optimal results have a value and a primal solution")
    require(result.dual is not None, "certificate", "the result has no dual; ask for it with certify=True")
    for part in (result.value, result.primal, result.dual):
        _require_exact(part)
    return result.primal


def optimum_of(result: Result[Primal, Any]) -> Primal:
    """The same, for a problem that always has a solution."""
    if (primal := solution_of(result)) is None:
        raise CertificateError("status", "this problem is never infeasible; without a packing its value is 0")
    return primal


def _require_exact(value: object) -> None:
    if is_dataclass(value):
        _require_exact([item for name, item in record_items(value) if name not in _NODE_FIELDS])
    elif isinstance(value, tuple | list):
        if not set(map(type, value)) <= {int, Fraction}:
            for item in value:
                _require_exact(item)
    else:
        fits = value is None or isinstance(value, int | Fraction | str)
        require(fits, "exactness", "{} is a {}, not an int or a Fraction", value, type(value).__name__)


def node_set(graph: Skeleton, nodes: Sequence[Node]) -> frozenset[int]:
    """The numbers of distinct nodes of the graph."""
    for node in nodes:
        require(node in graph.index, "nodes", "{} is not a node", node)
    numbers = graph.numbered(nodes)
    require(len(numbers) == len(nodes), "nodes", "a node is listed twice in {}", nodes)
    return numbers


def edge_set(graph: Skeleton, edges: Sequence[int]) -> frozenset[int]:
    """Distinct edge positions of the graph."""
    for e in edges:
        require(type(e) is int and 0 <= e < graph.m, "edges", "{} is not an edge position", e)
    require(len(set(edges)) == len(edges), "edges", "an edge is listed twice in {}", edges)
    return frozenset(edges)


def one_per_edge(graph: Skeleton, numbers: Sequence[Exact]) -> None:
    require(len(numbers) == graph.m, "length", "{} numbers for {} edges", len(numbers), graph.m)


def non_negative_weights(weights: Iterable[Exact]) -> None:
    for weight in weights:
        require(weight >= 0, "multiplier", "the weight {} is negative", weight)
