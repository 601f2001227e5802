"""Instances, solutions and certificates of balanced submodular flows (§4)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from reference.records.errors import InputError
from reference.records.graph import Graph, GraphReader, Node, NodeSet, Skeleton
from reference.records.numbers import Exact
from reference.records.oracle import Function, Oracle
from reference.records.result import Result
from reference.records.set_functions import SetFunction, mentioned_nodes
from reference.records.submodularity import require_submodular

#: A callable on frozensets, a list of terms, or ``None`` for the graph's attribute ``set_function``.
Given: TypeAlias = Function | Sequence[Mapping[str, Any]] | None


@dataclass(frozen=True)
class SubmodularInstance(Skeleton):
    """A digraph in which the net inflow of every node set X is to be at most b(X)."""

    b: Oracle
    intersecting: bool
    integer: bool
    #: How b was tested, ``"exhaustive"``, ``"termwise"`` or ``"sampled"``, and in how many oracle calls.
    submodularity: str
    test_calls: int
    weight: tuple[Exact, ...]
    capacity: tuple[Exact | None, ...]


def submodular_instance(
    G: Graph, b: Given = None, *, intersecting: bool | None = None, integer: bool | None = None
) -> SubmodularInstance:
    """Read an instance and test b. Arguments left at ``None`` come from the graph's attributes."""
    skeleton = GraphReader(G, directed=True).finish()
    function = G.graph.get("set_function") if b is None else b
    if function is None:
        raise InputError("the instance has no set function: pass b, or give the graph a 'set_function'")
    if not callable(function):
        function = SetFunction(function)
    for node in mentioned_nodes(function.terms) if isinstance(function, SetFunction) else ():
        if node not in G:
            raise InputError(f"the set function mentions {node!r}, which is not a node")
    intersecting, integer = _flag(G, "intersecting", intersecting), _flag(G, "integer", integer)
    oracle = Oracle(function, skeleton[0], integer)
    tested = require_submodular(oracle, intersecting)
    oracle.known.clear()  # So that the further calls are all that an algorithm needs.
    return SubmodularInstance(
        *skeleton,
        oracle,
        intersecting,
        integer,
        tested,
        oracle.calls,
        (1,) * len(skeleton[1]),
        (None,) * len(skeleton[1]),
    )


def _flag(G: Graph, name: str, given: bool | None) -> bool:
    value = G.graph.get(name, False) if given is None else given
    if value not in (True, False):
        raise InputError(f"{name} is {value!r}, not true or false")
    return bool(value)


@dataclass(frozen=True)
class WeightedOrder:
    """An order of nodes. Its greedy vertex gives each node what b gains when that node is added."""

    weight: Exact
    order: NodeSet


@dataclass(frozen=True)
class Cover:
    """A convex combination w of greedy vertices, which proves that the net inflow z is at most b.

    Without a ``root``, z ≤ w node by node, and w(X) ≤ b(X) for every X *if b is submodular*. An intersecting
    b has one cover for each node as root, on the sets of that root and of earlier roots: the orders start
    after the root, and b({root}) − z(root) makes up for all shortfalls of w below z.
    """

    orders: tuple[WeightedOrder, ...]
    root: Node | None = None


@dataclass(frozen=True)
class SubmodularFlow:
    """The flow at each edge position, the proof that it is feasible, and its least value y."""

    flow: tuple[Exact, ...]
    covers: tuple[Cover, ...] = ()
    y: Exact | None = None


@dataclass(frozen=True)
class SubmodularMeanCut:
    """A set of least mean (empty if that is 0), and a feasible flow which shows that none is less."""

    flow: tuple[Exact, ...]
    side: NodeSet
    covers: tuple[Cover, ...] = ()


@dataclass(frozen=True)
class WeightedFamily:
    """A multiple of δ(X)·(y + λ) − ρ(X)·y ≥ −Σ b(part), where X is the union of the disjoint ``parts``.

    There is one part unless b is only intersecting submodular (§4.4). It holds whatever b is.
    """

    weight: Exact
    parts: tuple[NodeSet, ...]


@dataclass(frozen=True)
class FamilyMix:
    """Inequalities that add up to a·λ + k·y ≥ B, read as in :class:`~reference.records.balanced_flow.CutMix`.

    For an integer flow B is rounded up. If there is a ``split``, ``cuts`` bound λ for y ≤ split and
    ``above`` for y ≥ split + 1, as in Theorem 4.4. ``submodularity`` says how b was tested.
    """

    cuts: tuple[WeightedFamily, ...] = ()
    split: int | None = None
    above: tuple[WeightedFamily, ...] = ()
    submodularity: str = ""


SubmodularResult: TypeAlias = Result[SubmodularFlow, FamilyMix]
MinMeanCutResult: TypeAlias = Result[SubmodularMeanCut, FamilyMix]
