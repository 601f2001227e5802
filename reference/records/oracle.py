"""A user's set function behind a counter, and the tests that it is what it is said to be."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from random import Random
from typing import Literal, TypeAlias

from reference.records.errors import InputError
from reference.records.graph import Node, NodeSet
from reference.records.numbers import Exact, exact, format_exact

Function: TypeAlias = Callable[[frozenset[Node]], object]
#: A set of node numbers as the bits of an integer.
Bits: TypeAlias = int

#: Up to this many nodes submodularity is tested in full, and beyond it on ``SAMPLES`` pairs of sets.
EXHAUSTIVE_NODES = 12
SAMPLES = 720


def bits(members: Iterable[int]) -> Bits:
    return sum(1 << v for v in members)


def members(X: Bits) -> list[int]:
    return [v for v, bit in enumerate(bin(X)[:1:-1]) if bit == "1"]


class Oracle:
    """Exact values of b, each asked for once. ``calls`` counts the calls of the user's function."""

    def __init__(self, function: Function, nodes: NodeSet, integer: bool = False) -> None:
        self._function, self._integer = function, integer
        self.nodes = nodes
        self.known: dict[Bits, Exact] = {}
        self.calls = 0

    def __call__(self, X: Bits) -> Exact:
        if X not in self.known:
            self._ask(X, [self.nodes[v] for v in members(X)])
        return self.known[X]

    def along(self, order: Sequence[int], base: Bits = 0) -> list[Exact]:
        """b of ``base`` with the first 1, 2, … nodes of the order."""
        X, chosen, values = base, [self.nodes[v] for v in members(base)], []
        for v in order:
            X |= 1 << v
            chosen.append(self.nodes[v])
            if X not in self.known:
                self._ask(X, chosen)
            values.append(self.known[X])
        return values

    def _ask(self, X: Bits, chosen: list[Node]) -> None:
        self.calls += 1
        try:
            answer = self._function(frozenset(chosen))
        except Exception as error:
            raise InputError(f"b({self.spelled(X)}) raised {type(error).__name__}: {error}") from error
        try:
            value = exact(answer, "the value")
        except InputError:
            raise InputError(f"b({self.spelled(X)}) returned {reprlib.repr(answer)}, not a finite number") from None
        if self._integer and value.denominator != 1:
            raise InputError(f"an integer flow needs an integer b, but b({self.spelled(X)}) = {format_exact(value)}")
        self.known[X] = value

    def spelled(self, X: Bits) -> str:
        return "{" + ", ".join(repr(self.nodes[v]) for v in members(X)) + "}"

    def require_submodular_on(self, X: Bits, Y: Bits) -> None:
        left, right = self(X) + self(Y), self(X & Y) + self(X | Y)
        if left < right:
            advice = "" if X & Y else "; if it is only intersecting submodular, say so with 'intersecting'"
            raise InputError(
                f"b is not submodular: X = {self.spelled(X)} and Y = {self.spelled(Y)} have "
                f"b(X) + b(Y) = {format_exact(left)} < {format_exact(right)} = b(X ∩ Y) + b(X ∪ Y){advice}"
            )


def require_submodular(b: Oracle, intersecting: bool) -> Literal["exhaustive", "sampled"]:
    """Test b, name a violating pair if one is found, and say how thorough the test was."""
    exhaustive = len(b.nodes) <= EXHAUSTIVE_NODES
    for X in range(2 ** len(b.nodes)) if exhaustive else ():
        b(X)
    for X, Y in (_all_squares if exhaustive else _sampled_pairs)(len(b.nodes)):
        if X & Y or not intersecting:
            b.require_submodular_on(X, Y)
    return "exhaustive" if exhaustive else "sampled"


def _all_squares(n: int) -> Iterator[tuple[Bits, Bits]]:
    """The pairs Z + u, Z + v, whose inequalities imply all others; with Z ≠ ∅, all intersecting ones."""
    for Z in range(2**n):
        yield from combinations([Z | 1 << v for v in range(n) if not Z >> v & 1], 2)


def _sampled_pairs(n: int) -> Iterator[tuple[Bits, Bits]]:
    """Ten squares on each of many sets Z, from ∅ to nearly V, which share their values; and a few other pairs."""
    rng = Random(n)
    for _ in range(SAMPLES // 12):
        nodes = rng.sample(range(n), n)
        Z = bits(nodes[5:][: rng.choice([0, 1, n, *rng.choices(range(n - 4), k=5)])])
        yield from combinations([Z | 1 << v for v in nodes[:5]], 2)
        yield from ((Z | 1 << v, rng.getrandbits(n)) for v in nodes[:2])
