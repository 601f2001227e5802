"""The checkers' own reading of a graph: its nodes, its edges in order, and the numbers on them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeAlias

from .exact import Exact, number, numbers
from .refusal import UnreadableError, expect, show

Data: TypeAlias = Mapping[str, Any]

_YES, _NO = ("true", "yes", "1", "1.0"), ("false", "no", "0", "0.0", "")
#: All that a graph's own attributes can say about an instance. The checkers never see any other.
_GRAPH_ATTRIBUTES = ("set_function", "arc_attributes", "integer", "intersecting", "y")
_DOCUMENT = {"directed": bool, "multigraph": bool, "graph": dict, "nodes": list, "edges": list, "links": list}


def as_node(name: Any) -> Any:
    """JSON writes a tuple as a list."""
    expect(not isinstance(name, dict), "an object cannot be a node")
    return tuple(map(as_node, name)) if isinstance(name, list) else name


def _without(record: Data, own: Sequence[str]) -> Data:
    """The keys of the format itself are no attributes."""
    return {key: value for key, value in record.items() if key not in own}


class Graph:
    """Nodes 0, …, n − 1 and edges 0, …, m − 1; edge e runs from ``tails[e]`` to ``heads[e]``.

    The caller's ``options`` rename attributes, as in ``{"weight": "length"}``, or give values such as ``terminals``
    and ``y``. ``sources`` says where each thing that was read came from.
    """

    def __init__(
        self,
        directed: bool | None,
        nodes: Sequence[tuple[Hashable, Data]],
        edges: Sequence[tuple[Hashable, Hashable, Data]],
        attributes: Data,
        options: Data,
    ) -> None:
        self.directed, self._options = directed, dict(options)
        self._attributes = {name: attributes[name] for name in _GRAPH_ATTRIBUTES if name in attributes}
        self.n, self.m = len(nodes), len(edges)
        self.nodes = tuple(name for name, _ in nodes)
        self.index = {name: v for v, name in enumerate(self.nodes)}
        expect(len(self.index) == self.n, "a node is listed twice")
        self.tails, self.heads = (tuple(map(self.index.__getitem__, map(itemgetter(end), edges))) for end in (0, 1))
        self._records = {"node": [data for _, data in nodes], "edge": [data for _, _, data in edges]}
        self._names = {kind: set[str]().union(*records) for kind, records in self._records.items()}
        self.sources: dict[str, str] = {}

    @classmethod
    def from_document(cls, document: Any, options: Data, directed: bool | None = None) -> Graph:
        """From node-link JSON, where an edge's position is its place in the file. ``directed`` is a default."""
        try:
            expect(("edges" in document) != ("links" in document), "an instance has either 'edges' or 'links'")
            for key, kind in _DOCUMENT.items():
                expect(isinstance(document.get(key, kind()), kind), "'{}' is not a {}", key, kind.__name__)
            multigraph = document.get("multigraph", True)
            nodes = [(as_node(node["id"]), _without(node, ("id",))) for node in document["nodes"]]
            own = ("source", "target", "key") if multigraph else ("source", "target")
            edges = [
                (as_node(edge["source"]), as_node(edge["target"]), _without(edge, own))
                for edge in document.get("edges", document.get("links"))
            ]
            expect(all(name is not None for name, _ in nodes), "null cannot be a node")
            for end in {end for edge in edges for end in edge[:2]}.difference(name for name, _ in nodes):
                expect(False, "an edge ends at '{}', which is not a node", end)
            directed = document.get("directed", directed)
            if not multigraph:
                pairs = {frozenset(edge[:2]) if directed is False else edge[:2] for edge in edges}
                expect(len(pairs) == len(edges), "an edge is repeated, but 'multigraph' is false")
            return cls(directed, nodes, edges, document.get("graph", {}), options)
        except (AttributeError, KeyError, TypeError) as error:
            raise UnreadableError(f"the instance is not node-link JSON ({type(error).__name__}: {error})") from None

    @classmethod
    def from_networkx(cls, G: Any, options: Data) -> Graph:
        """Positions follow ``G.edges``, or the keys of a multigraph if those are 0, …, m − 1."""
        edges = list(iter(G.edges(data=True)))
        keys = [key for _, _, key in G.edges] if G.is_multigraph() else []
        if keys and {key for key in keys if type(key) is int} == set(range(len(edges))):
            edges = [edges[e] for e in sorted(range(len(edges)), key=keys.__getitem__)]
        return cls(G.is_directed(), list(G.nodes(data=True)), edges, G.graph, options)

    def listing(self) -> tuple[Any, ...]:
        """All that was taken from the document or the NetworkX graph."""
        ends = [(u, v) if self.directed or u < v else (v, u) for u, v in zip(self.tails, self.heads, strict=True)]
        return self.directed, self.nodes, ends, self._records, self._attributes

    def take_arc_attributes(self) -> None:
        """Where the caller names no weight or no capacity, let the graph's ``arc_attributes`` name it."""
        named = self._attributes.get("arc_attributes", {})
        known = isinstance(named, Mapping) and all(
            role in ("weight", "capacity", "lower") and isinstance(name, Hashable) for role, name in named.items()
        )
        expect(known, "the graph's 'arc_attributes' must map 'weight', 'capacity' or 'lower' to an attribute")
        self._options = {**named, **self._options}

    def column(self, kind: str, role: str, name: str | None, default: object) -> list[Any] | None:
        """An attribute of each node or edge. Only an attribute that the user did not name may be absent throughout."""
        name, records = self._options.get(role, name), self._records[kind]
        if name is not None and name in self._names[kind]:
            self.sources[role] = f"the {kind} attribute {name!r}"
            return [data.get(name, default if kind == "node" else None) for data in records]
        expect(self._options.get(role) is None or not records, "no {} has the attribute '{}'", kind, name)
        ignored = role in self._options and role in self._names[kind]
        self.sources[role] = f"{default} on every {kind}, {'as asked' if ignored else 'by default'}"
        return None

    def demands(self) -> tuple[Exact, ...]:
        return numbers(self.column("node", "demand", "demand", 0) or [0] * self.n, "a demand")

    def amounts(self, role: str, name: str | None) -> tuple[Exact, ...]:
        """A number ≥ 0 on every edge, by default 1."""
        what = f"an edge's {role}"
        found = numbers(self.column("edge", role, name, 1) or [1] * self.m, what)
        expect(all(x.numerator >= 0 for x in found), "{} is negative", what)
        return found

    def limits(self, name: str | None) -> tuple[Exact | None, ...]:
        """A capacity ≥ 0 on any of the edges; ``None`` where it is absent or infinite."""

        def limit(x: Any) -> Exact | None:
            if x is None or (
                not hasattr(x, "denominator") and str(x).strip().lower().removeprefix("+") in ("inf", "infinity")
            ):
                return None
            expect((found := number(x, "a capacity")) >= 0, "a capacity is negative")
            return found

        column = self.column("edge", "capacity", name, "no limit")
        return tuple(map(limit, column)) if column else (None,) * self.m

    def floors(self) -> tuple[Exact, ...]:
        """A lower bound ≥ 0 on any of the edges, if the caller or the graph's ``arc_attributes`` name the attribute."""
        if isinstance(named := self._attributes.get("arc_attributes"), Mapping) and "lower" in named:
            self._options.setdefault("lower", named["lower"])
        if "lower" not in self._options and "lower" not in self._names["edge"]:
            return (0,) * self.m
        expect(isinstance(self._options.get("lower"), Hashable), "the name of the lower bounds is no name")
        column = self.column("edge", "lower", None, 0) or [0] * self.m
        found = numbers([0 if x is None else x for x in column], "a lower bound")
        expect(all(x.numerator >= 0 for x in found), "a lower bound is negative")
        return found

    def terminals(self) -> frozenset[int]:
        if (given := self._options.pop("terminals", None)) is None:
            marks = self.column("node", "terminals", "terminal", False) or ()
            words = ["" if mark is None else show(mark).strip().lower() for mark in marks]
            expect(set(words) <= {*_YES, *_NO}, "a node's 'terminal' is neither true nor false")
            found = frozenset(v for v, word in enumerate(words) if word in _YES)
        elif not isinstance(given, str):
            self.sources["terminals"], found = "the nodes named", frozenset(map(self.node, given))
        elif given == "all":
            self.sources["terminals"], found = "all nodes", frozenset(range(self.n))
        else:
            expect(given == "odd", "the terminals are '{}', not nodes, 'all' or 'odd'", given)
            self.sources["terminals"], found = "the nodes of odd degree", self.odd_nodes(range(self.m))
        expect(len(found) % 2 == 0, "the number of terminals is odd")
        return found

    def setting(self, option: str, default: object, attribute: str | None = None) -> Any:
        """An option, or else the graph's attribute, which has the same name unless another is given."""
        given = self._options.get(option)
        return self._attributes.get(attribute or option, default) if given is None else given

    def node(self, name: Any) -> int:
        """The number of a node that the instance itself mentions."""
        expect(as_node(name) in self.index, "the instance mentions {}, which is not a node", name)
        return self.index[as_node(name)]

    def named(self, nodes: Iterable[int]) -> list[Hashable]:
        return [self.nodes[v] for v in sorted(nodes)]

    def odd_nodes(self, edges: Sequence[int]) -> frozenset[int]:
        """The nodes at which an odd number of these edges end."""
        degree = Counter([*map(self.tails.__getitem__, edges), *map(self.heads.__getitem__, edges)])
        return frozenset(v for v, count in degree.items() if count % 2)

    @cached_property
    def around(self) -> list[list[int]]:
        """The edges at each node. A loop is there twice."""
        around: list[list[int]] = [[] for _ in self.nodes]
        for e, (u, v) in enumerate(zip(self.tails, self.heads, strict=True)):
            around[u].append(e)
            around[v].append(e)
        return around
