"""The checkers' own reading of a result.

A checker states the *shape* of its solution and of its certificate. A shape is one of the words below, a list
``[shape]``, or a dictionary of shapes, in which ``(shape, default)`` marks a key that may be left out.

number, weight    an exact number; a weight is at least 0
numbers, per edge a list of numbers; a number for each edge
node, nodes       a node of the graph; distinct nodes
node list         nodes, which the checker itself has to find distinct
edge, edges       an edge's position; distinct positions
flag, text        true or false; anything
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import is_dataclass
from fractions import Fraction
from functools import cached_property
from itertools import filterfalse
from operator import itemgetter
from types import SimpleNamespace
from typing import Any, NamedTuple

from .exact import Exact, are_exact, number
from .graph import Graph, as_node
from .refusal import expect, require, show


class Claim(NamedTuple):
    """The optimum is ``value``; or, if that and ``primal`` are ``None``, there is no solution."""

    value: Any
    primal: Any
    dual: Any


def read_claim(problem: str, graph: Graph, result: Any, primal_shape: Any, dual_shape: Any) -> Claim:
    """``result`` is the document of a result file, or a record with the same fields."""
    if is_record := is_dataclass(result):
        result = vars(result)
        require(result["dual"] is not None, "certificate", "the result has no dual; ask for it with certify=True")
        require(result["status"] in ("optimal", "infeasible"), "status", "{} is no status", result["status"])
    else:
        expect(isinstance(result, Mapping), "expected a result with 'status', 'value', 'primal' and 'dual'")
        expect(
            show(result.get("format", 1)) == "1",
            "the result has format {}; this release reads format 1",
            result.get("format"),
        )
        expect(
            result.get("problem", problem) == problem,
            "the result is for '{}', not for '{}'",
            result.get("problem"),
            problem,
        )
        expect(
            result.get("status") in ("optimal", "infeasible"), "the result's status is not 'optimal' or 'infeasible'"
        )
    read = _Reader(graph, is_record).read
    value, primal = result.get("value"), result.get("primal") or None
    consistent = (result["status"] == "optimal") == (value is not None) == (primal is not None)
    require(consistent, "status", "exactly the optimal results have a value and a primal solution")
    dual = read(result.get("dual") or {}, dual_shape, "dual")
    if primal is None:
        return Claim(None, None, dual)
    return Claim(read(value, "number", "value"), read(primal, primal_shape, "primal"), dual)


class _Reader:
    """A file spells numbers and some nodes as text. A record holds them as they are, and no floats."""

    def __init__(self, graph: Graph, is_record: bool) -> None:
        self.graph, self.is_record = graph, is_record

    def read(self, value: Any, shape: Any, where: str) -> Any:
        if isinstance(shape, dict):
            return self.record(vars(value) if is_dataclass(value) else value, shape, where)
        if isinstance(shape, list):
            return [self.read(item, shape[0], f"{where}[{i}]") for i, item in enumerate(self.items(value, where))]
        return getattr(self, shape.replace(" ", "_"))(value, where)

    def record(self, value: Any, shapes: dict[str, Any], where: str) -> SimpleNamespace:
        expect(isinstance(value, Mapping), "{} is not an object", where)
        for key in filterfalse(shapes.__contains__, value):
            expect(False, "{} has the unknown key '{}'; its keys are {}", where, key, ", ".join(shapes))
        fields = {}
        for key, shape in shapes.items():
            optional = isinstance(shape, tuple)
            if value.get(key) is None:
                expect(optional, "{} lacks '{}'", where, key)
                fields[key] = shape[1]
            else:
                fields[key] = self.read(value[key], shape[0] if optional else shape, f"{where}.{key}")
        return SimpleNamespace(**fields)

    def items(self, value: Any, where: str) -> Any:
        expect(isinstance(value, list | tuple | set | frozenset), "{} is not a list", where)
        return value

    def number(self, value: Any, where: str) -> Exact:
        exact = not self.is_record or isinstance(value, int | Fraction)
        require(exact, "exactness", "{} is a {}, not an int or a Fraction", value, type(value).__name__)
        return number(value, where)

    def weight(self, value: Any, where: str) -> Exact:
        weight = self.number(value, where)
        require(weight.numerator >= 0, "multiplier", "the weight {} is negative", weight)
        return weight

    def numbers(self, value: Any, where: str) -> list[Any]:
        items = self.items(value, where)
        return list(items) if are_exact(items) else list(self.read(items, ["number"], where))

    def per_edge(self, value: Any, where: str) -> list[Exact]:
        numbers = self.numbers(value, where)
        require(len(numbers) == self.graph.m, "length", "{} numbers for {} edges", len(numbers), self.graph.m)
        return numbers

    def edge(self, value: Any, where: str) -> int:
        return self.edges([value], where)[0]

    def edges(self, value: Any, where: str) -> list[int]:
        edges = self.numbers(value, where)
        known = set(map(type, edges)) <= {int} and min(edges, default=0) >= 0 and max(edges, default=-1) < self.graph.m
        require(known, "edges", "{} are not all positions of edges", edges)
        require(len(set(edges)) == len(edges), "edges", "an edge is listed twice in {}", edges)
        return edges

    def node(self, value: Any, where: str) -> int:
        v = self.graph.index.get(as_node(value))
        if v is None and not self.is_record:
            v = self.by_spelling.get(_spelling(value))
        require(v is not None, "nodes", "{} is not a node", value)
        return v or 0

    def nodes(self, value: Any, where: str) -> tuple[int, ...]:
        nodes = self.node_list(value, where)
        require(len(set(nodes)) == len(nodes), "nodes", "a node is listed twice in {}", value)
        return nodes

    def node_list(self, value: Any, where: str) -> tuple[int, ...]:
        if len(names := self.items(value, where)) > 1:
            with suppress(KeyError, TypeError):  # Nested sides can list millions of names, and this is the quickest.
                return tuple(itemgetter(*names)(self.graph.index))
        return tuple([self.node(name, where) for name in names])

    @cached_property
    def by_spelling(self) -> dict[str, int]:
        return {_spelling(name): v for name, v in self.graph.index.items()}

    def flag(self, value: Any, where: str) -> bool:
        expect(isinstance(value, bool), "{} is neither true nor false", where)
        return bool(value)

    def text(self, value: Any, where: str) -> Any:
        return value


def _spelling(name: Any) -> str:
    """As a file has it: a tuple or a set is a list, and a number may be text."""
    if isinstance(name, list | tuple | frozenset):
        return "[" + ", ".join((sorted if isinstance(name, frozenset) else list)(map(_spelling, name))) + "]"
    return show(name) if type(name) in (int, Fraction) else str(name)
