"""Proves that a set function is submodular, or intersecting submodular, at any size.

b is submodular if b(Z + u) + b(Z + v) ≥ b(Z) + b(Z + u + v) for all Z, u and v, and intersecting submodular if that
holds for Z ≠ ∅. A summand adds to this inequality only if it depends on both u and v. So a pair needs a test only if
it lies in a summand that is not evidently submodular, and then only on the nodes of the summands that hold the pair.
The constant adds to it at Z = ∅ alone.
"""

from __future__ import annotations

from itertools import combinations

from .refusal import expect
from .set_function import Set, SetFunction, bends_down, subsets

#: An opaque callable is tested in full up to this many nodes. Beyond it, it is an assumption.
CALLABLE_NODES = 12
#: The summands that hold a doubtful pair may have this many nodes together.
TERM_NODES = 16


def is_assumed(b: SetFunction) -> bool:
    return callable(b.given) and b.graph.n > CALLABLE_NODES


def prove_submodular(b: SetFunction, intersecting: bool) -> None:
    everything = frozenset(range(b.graph.n))

    def test(name: str, Z: Set, u: int, v: int) -> None:
        if (Z or not intersecting) and not bends_down(b.value, Z, u, v):
            sets = b.graph.named(Z | {u}), b.graph.named(Z | {v})
            expect(False, "b is not submodular on X = {} and Y = {}, because of {}", *sets, name)

    doubtful = [(term.name, term.nodes) for term in b.terms if not term.evident]
    doubtful += [("a cut term", frozenset((u, v))) for (u, v), w in b.arcs.items() if w + b.arcs.get((v, u), 0) < 0]
    for name, nodes in doubtful:
        for u, v in combinations(nodes, 2):
            near = frozenset((u, v)).union(*(term.nodes for term in b.terms if {u, v} <= term.nodes))
            expect(len(near) <= TERM_NODES, "{} is not evidently submodular, and the sum is too large to test", name)
            # One node from outside stands for all non-empty sets that miss these summands.
            for Z in subsets((near - {u, v}).union(sorted(everything - near)[:1])):
                test(name, Z, u, v)
    for u, v in combinations(everything, 2) if b.constant < 0 else ():
        test("a negative constant", frozenset(), u, v)
