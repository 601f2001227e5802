"""Every instance of a problem within bounds: each graph, with each choice of terminals, sides and numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, islice, product
from math import inf, prod
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

from reference.records.display import brief
from reference.records.errors import InputError
from reference.records.graph import Graph, numbered_graph
from reference.records.numbers import Exact, exact
from verification.conjectures.nauty import Kind, Shape, shapes
from verification.interface.problem import Options
from verification.problems.registry import find_problem

#: So many symmetries of a graph are used to pass over isomorphic instances. Any beyond only let some be tried twice.
MOST_SYMMETRIES = 720
#: The most choices of demands, or of a set function, that are listed for one number of nodes.
MOST_CHOICES = 2 * 10**6
#: The most nodes that nauty's geng takes.
MOST_NODES = 32

_PLURALS = {"weight": "weights", "capacity": "capacities", "cost": "costs"}

#: Where a value goes: ``"node"``, ``"edge"``, ``"set"`` or ``"graph"``; the attribute; and the nodes concerned.
Slot: TypeAlias = tuple[str, str, tuple[int, ...]]


class Factor(NamedTuple):
    """Slots that are filled together, and all ways to fill them."""

    slots: list[Slot]
    choices: Sequence[tuple[Any, ...]]


@dataclass(frozen=True)
class Bounds:
    """The arguments of :func:`~verification.conjectures.exhaustive.search_exhaustively` that limit the instances."""

    nodes: int
    edges: int | None = None
    numbers: Sequence[object] = (1, 2)
    connected: bool = False
    bipartite: bool = False
    degree: int | None = None
    vary: Sequence[str] = ()


class Space:
    """With ``plain``, the graphs get no attributes, because a conjecture dresses them itself."""

    def __init__(self, problem: str, options: Options, bounds: Bounds, plain: bool = False) -> None:
        adapter = find_problem(problem)
        adapter.require_options(options)
        for name, least in (("nodes", 1), ("edges", 0), ("degree", 0)):
            value = getattr(bounds, name)
            if (value is not None or name == "nodes") and (type(value) is not int or value < least):
                raise InputError(f"{name} is {value!r}, not a whole number of at least {least}")
        if bounds.nodes > MOST_NODES:
            raise InputError(f"nodes is {bounds.nodes}, and nauty lists graphs of at most {MOST_NODES}")
        self._numbers = tuple(sorted({exact(x, "one of the numbers") for x in bounds.numbers}))
        if not self._numbers or self._numbers[0] < 0:
            raise InputError("numbers needs at least one number, and none below 0; demands get their signs anyway")
        if "b" in options or not isinstance(options.get("terminals") or "", str):
            raise InputError("an exhaustive search numbers the nodes freely, so the options cannot name any")
        # Capacities and weights would multiply the flow instances many times over, so they vary only if named.
        optional = [name for name in _PLURALS if adapter.directed and name in adapter.options]
        for name in bounds.vary:
            if name not in optional or plain or options.get(name, name) is None:
                raise InputError(f"{name!r} cannot be added to what this search varies")

        self._bounds, self._options, self._plain = bounds, options, plain
        self._kind = Kind(adapter.directed, bounds.connected, bounds.bipartite, bounds.degree)
        varied = [name for name in adapter.options if name not in optional or name in bounds.vary or options.get(name)]
        varied += ["sides"] * (bounds.bipartite and problem.startswith("matching"))
        #: Each varied thing, with the attribute that holds it.
        self._varied: dict[str, str] = {}
        for name in () if plain else varied:
            if name in (*_PLURALS, "demand") and options.get(name, name) is not None:
                self._varied[name] = options.get(name, name)
            elif name in ("terminals", "sides", "y", "b") and options.get(name) is None:
                self._varied[name] = name

    def words(self) -> str:
        """The bounds, to follow "every instance with"."""
        bounds, numbers, link = self._bounds, _listed(self._numbers), "arcs" if self._kind.directed else "edges"
        signed = _listed(_signed(self._numbers))
        traits = ["simple"] + ["connected"] * bounds.connected + ["bipartite"] * bounds.bipartite
        traits += [] if bounds.degree is None else [f"{bounds.degree}-regular"]
        graph = f"a {' '.join(traits)} {'di' * self._kind.directed}graph of at most {bounds.nodes} nodes"
        phrases = {name: f"{plural} in {numbers}" for name, plural in _PLURALS.items()} | {
            "demand": f"demands in {signed} that sum to 0",
            "terminals": "any terminals",
            "sides": "any sides",
            "y": f"y in {_listed(sorted({0, *self._numbers}))}",
            "b": f"any {'intersecting ' * self._intersecting}submodular b with values in {signed} and b(∅) = 0",
        }
        phrases["capacity"] += " or none" * self._kind.directed
        parts = [graph + ("" if bounds.edges is None else f" and {bounds.edges} {link}")]
        parts += [phrases[name] for name in self._varied] + ["as the conjecture dresses it"] * self._plain
        return ", ".join(parts)

    def shapes(self) -> Iterator[Shape]:
        """The graphs, by their number of nodes."""
        for n in range(1, self._bounds.nodes + 1):
            yield from shapes(self._kind, n, self._bounds.edges)

    def size(self, shape: Shape) -> int:
        """The number of choices on a graph, isomorphic ones included."""
        return prod(len(factor.choices) for factor in self._factors(shape))

    def instances(self, shape: Shape, numbers: range) -> Iterator[Graph]:
        """Those of the choices with these numbers that come first among their images under the graph's symmetries."""
        factors = self._factors(shape)
        slots = [slot for factor in factors for slot in factor.slots]
        images = self._symmetries(shape, slots) if self.size(shape) > 1 else []
        for number in numbers:
            values: tuple[Any, ...] = ()
            for factor in reversed(factors):
                number, place = divmod(number, len(factor.choices))
                values = factor.choices[place] + values
            if all(values <= image(values) for image in images):
                yield self._graph(shape, slots, values)

    @property
    def _intersecting(self) -> bool:
        return bool(self._options.get("intersecting"))

    def _factors(self, shape: Shape) -> list[Factor]:
        n, factors = shape.n, []

        def at_nodes(attribute: str, choices: Sequence[tuple[Any, ...]]) -> Factor:
            return Factor([("node", attribute, (v,)) for v in range(n)], choices)

        for name, attribute in self._varied.items():
            if name == "terminals":
                factors.append(at_nodes("terminal", _terminal_sets(n)))
            elif name == "sides":
                factors.append(at_nodes("bipartite", _sides(shape)))
            elif name == "demand":
                factors.append(at_nodes(attribute, _demands(n, _signed(self._numbers))))
            elif name == "y":
                factors.append(Factor([("graph", "y", ())], [(y,) for y in sorted({0, *self._numbers})]))
            elif name == "b":
                tables = _submodular_tables(n, _signed(self._numbers), self._intersecting)
                sets = [tuple(v for v in range(n) if X >> v & 1) for X in range(2**n)]
                factors.append(Factor([("set", "b", X) for X in sets], tables))
            else:
                values = [*self._numbers, *[inf] * (name == "capacity" and self._kind.directed)]
                factors += [Factor([("edge", attribute, ends)], [(x,) for x in values]) for ends in shape.edges]
        return factors

    def _symmetries(self, shape: Shape, slots: list[Slot]) -> list[Callable[[tuple[Any, ...]], tuple[Any, ...]]]:
        def key(where: str, name: str, nodes: Sequence[int]) -> Slot:
            return where, name, tuple(nodes if where == "edge" and self._kind.directed else sorted(nodes))

        G, place = self._plain_graph(shape), {key(*slot): i for i, slot in enumerate(slots)}
        matcher = (nx.isomorphism.DiGraphMatcher if self._kind.directed else nx.isomorphism.GraphMatcher)(G, G)
        orders = {
            tuple(place[key(where, name, [image[v] for v in nodes])] for where, name, nodes in slots)
            for image in islice(matcher.isomorphisms_iter(), MOST_SYMMETRIES)
        }
        return [itemgetter(*order) for order in orders - {tuple(range(len(slots)))}]

    def _plain_graph(self, shape: Shape) -> Graph:
        G = nx.empty_graph(shape.n, nx.DiGraph if self._kind.directed else nx.Graph)
        G.add_edges_from(shape.edges)
        return G

    def _graph(self, shape: Shape, slots: list[Slot], values: tuple[Any, ...]) -> Graph:
        if self._plain:
            return self._plain_graph(shape)
        nodes: dict[int, dict[str, Any]] = {v: {} for v in range(shape.n)}
        edges: dict[tuple[int, ...], dict[str, Any]] = {ends: {} for ends in shape.edges}
        attributes: dict[str, Any] = {}
        for (where, name, members), value in zip(slots, values, strict=True):
            if where == "node":
                nodes[members[0]][name] = value
            elif where == "graph":
                attributes[name] = value
            elif where == "set":
                (table,) = attributes.setdefault("set_function", [{"kind": "table", "values": []}])
                table["values"].append([list(members), value])
            elif value != inf:
                edges[members][name] = value
        if "b" in self._varied:  # A submodular flow uses these only if they are named.
            named = {name: attribute for name, attribute in self._varied.items() if name in _PLURALS}
            present = {attribute for data in edges.values() for attribute in data}
            if used := {name: attribute for name, attribute in named.items() if attribute in present}:
                attributes["arc_attributes"] = used
        return numbered_graph(
            self._kind.directed, nodes.items(), ((u, v, d) for (u, v), d in edges.items()), attributes
        )


def _listed(numbers: Sequence[Exact]) -> str:
    return "{" + ", ".join(map(brief, numbers)) + "}"


def _signed(numbers: Sequence[Exact]) -> tuple[Exact, ...]:
    return tuple(sorted({0, *numbers, *(-x for x in numbers)}))


def _require_few(count: int, what: str, n: int) -> None:
    if count > MOST_CHOICES:
        raise InputError(f"there are too many {what} on {n} nodes to try them all; lower the nodes or the numbers")


@cache
def _terminal_sets(n: int) -> list[tuple[bool, ...]]:
    _require_few(2**n, "terminal sets", n)
    return [marks for marks in product((False, True), repeat=n) if any(marks) and sum(marks) % 2 == 0]


def _sides(shape: Shape) -> list[tuple[int, ...]]:
    """Each component may be turned round."""
    G = nx.empty_graph(shape.n)
    G.add_edges_from(shape.edges)
    colour, parts = nx.bipartite.color(G), list(nx.connected_components(G))
    _require_few(2 ** len(parts), "choices of sides", shape.n)
    part = {v: i for i, members in enumerate(parts) for v in members}
    return [tuple(colour[v] ^ turns[part[v]] for v in G) for turns in product((0, 1), repeat=len(parts))]


@cache
def _demands(n: int, values: tuple[Exact, ...]) -> list[tuple[Exact, ...]]:
    _require_few(len(values) ** (n - 1), "demands", n)
    return [(*first, -sum(first)) for first in product(values, repeat=n - 1) if -sum(first) in values]


@cache
def _submodular_tables(n: int, values: tuple[Exact, ...], intersecting: bool) -> list[tuple[Exact, ...]]:
    """Entry X of a table is the value on the set with the bits X. Pairs of sets that differ in two nodes suffice."""
    tables: list[tuple[Exact, ...]] = [(0,)]
    for X in range(1, 2**n):
        pairs = combinations([1 << v for v in range(n) if X >> v & 1], 2)
        corners = [(X - u, X - v, X - u - v) for u, v in pairs if X - u - v or not intersecting]
        _require_few(len(tables) * len(values), "set functions", n)
        tables = [(*b, x) for b in tables for x in values if all(x + b[C] <= b[A] + b[B] for A, B, C in corners)]
    return tables
