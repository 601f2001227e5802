"""The checkers' own reading of a set function: a list of terms that are added, or an opaque callable."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple, TypeAlias

from .exact import Exact, number
from .graph import Graph, as_node
from .refusal import UnreadableError, expect, show

Set: TypeAlias = frozenset[int]
Function: TypeAlias = Callable[[Set], Exact]

_KEYS = {
    "modular": "weights", "cut": "arcs", "budget": "weights budget", "constant": "value", "table": "values",
    "coverage": "sets items", "graphic": "edges scale",
}  # fmt: skip


class Term(NamedTuple):
    """A summand that depends only on ``nodes``. It is ``evident`` if its signs, or its table, show it submodular."""

    name: str
    value: Function
    nodes: Set
    evident: bool


class SetFunction:
    """b(X) = the modular part + the constant, unless X is empty + the terms. Arcs are pooled by their two ends."""

    def __init__(self, graph: Graph, given: Any) -> None:
        self.graph, self.given = graph, given
        self.modular: dict[int, Exact] = defaultdict(int)
        self.arcs: dict[tuple[int, int], Exact] = defaultdict(int)
        self.constant: Exact = 0
        self.terms: list[Term] = []
        self.value = cache(self._value)
        if callable(given):
            self.terms.append(Term("the callable", self._opaque, frozenset(range(graph.n)), False))
            return
        expect(isinstance(given, list | tuple), "the instance has no set function")
        for i, term in enumerate(given):
            try:
                self._add(f"term {i} ({term['kind']})", term)
            except (AttributeError, KeyError, TypeError, ValueError) as error:
                raise UnreadableError(f"term {i} of the set function is malformed: {error!r}") from None

    def __str__(self) -> str:
        if callable(self.given):
            return "a callable"
        kinds = Counter(term["kind"] for term in self.given)
        return "the sum of " + (", ".join(f"{n} {kind} term{'s' * (n > 1)}" for kind, n in kinds.items()) or "no terms")

    def _value(self, X: Set) -> Exact:
        leaving = sum(w for (u, v), w in self.arcs.items() if u in X and v not in X)
        simple = sum(self.modular[v] for v in X) + leaving + (self.constant if X else 0)
        return simple + sum(term.value(X & term.nodes) for term in self.terms)

    def _opaque(self, X: Set) -> Exact:
        try:
            return number(self.given(frozenset(self.graph.named(X))), "its value")
        except Exception as error:
            raise UnreadableError(f"b({self.graph.named(X)}) raised {type(error).__name__}: {error}") from error

    def _add(self, name: str, term: Any) -> None:
        node, kind = self.graph.node, term["kind"]
        expect(set(term) <= {"kind", *_KEYS[kind].split()}, "{} has an unknown key", name)
        if kind == "constant":
            self.constant += number(term["value"])
        elif kind == "modular":
            for v, w in _entries(term["weights"]):
                self.modular[node(v)] += number(w)
        elif kind == "cut":
            for u, v, w in _entries(term["arcs"]):
                self.arcs[node(u), node(v)] += number(w)
        else:
            read = {"budget": _budget, "table": _table, "coverage": _coverage, "graphic": _graphic}[kind]
            self.terms.append(Term(name, *read(term, node)))


def _listed(value: Any) -> Any:
    """Python would also go through a text or an object, and find entries that nobody wrote."""
    if not isinstance(value, list | tuple | set | frozenset):
        raise TypeError(f"{show(value)} is not a list")
    return value


def _entries(value: Any) -> Iterator[Any]:
    return map(_listed, _listed(value))


def subsets(nodes: Iterable[int]) -> Iterator[Set]:
    ground = sorted(nodes)
    return (frozenset(X) for size in range(len(ground) + 1) for X in combinations(ground, size))


def bends_down(f: Function, Z: Set, u: int, v: int) -> bool:
    """The submodular inequality for Z + u and Z + v. All others are sums of these."""
    return f(Z | {u}) + f(Z | {v}) >= f(Z) + f(Z | {u, v})


def _budget(term: Any, node: Callable[[Any], int]) -> tuple[Function, Set, bool]:
    """A concave function of w(X), which is submodular if the weights have one sign."""
    w: dict[int, Exact] = defaultdict(int)
    for v, weight in _entries(term["weights"]):
        w[node(v)] += number(weight)
    budget, one_sign = number(term["budget"]), len({x > 0 for x in w.values() if x}) <= 1
    return lambda X: min(sum(w[v] for v in X), budget), frozenset(w), one_sign


def _table(term: Any, node: Callable[[Any], int]) -> tuple[Function, Set, bool]:
    values = {frozenset(map(node, _listed(X))): number(value) for X, value in _entries(term["values"])}
    expect(len(values) == len(term["values"]), "a table lists a set twice")
    values.setdefault(frozenset(), 0)
    nodes = frozenset().union(*values)
    expect(len(values) == 2 ** len(nodes), "a table lacks a subset of its nodes")
    f = values.__getitem__
    return f, nodes, all(bends_down(f, Z, u, v) for Z in values for u, v in combinations(nodes - Z, 2))


def _coverage(term: Any, node: Callable[[Any], int]) -> tuple[Function, Set, bool]:
    covers = [(node(v), as_node(item)) for v, items in _entries(term["sets"]) for item in _listed(items)]
    w = {as_node(item): number(weight) for item, weight in _entries(term.get("items", ()))}

    def value(X: Set) -> Exact:
        return sum(w.get(item, 1) for item in {item for v, item in covers if v in X})

    return value, frozenset(v for v, _ in covers), all(w.get(item, 1) >= 0 for _, item in covers)


def _graphic(term: Any, node: Callable[[Any], int]) -> tuple[Function, Set, bool]:
    edges = [(node(v), as_node(p), as_node(q)) for v, p, q in _entries(term["edges"])]
    scale = number(term.get("scale", 1))

    def value(X: Set) -> Exact:
        parent: dict[Any, Any] = {}  # A forest, with one entry for each edge that joined two of its trees.
        for p, q in ((p, q) for v, p, q in edges if v in X):
            while p in parent:
                p = parent[p]
            while q in parent:
                q = parent[q]
            if p != q:
                parent[p] = q
        return scale * len(parent)

    return value, frozenset(v for v, _, _ in edges), scale >= 0
