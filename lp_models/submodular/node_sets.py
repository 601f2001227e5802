"""The row, or the column, of each node set; and certificates as dual points and back.

The thesis's dual variables y_Z and y_e have the keys ``("set", Z)`` and ``("upper", e)``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from lp_models.core.errors import SolverError
from lp_models.core.program import Family, Key, LinearProgram, Point, support
from lp_models.core.solvers import Solver
from lp_models.submodular.separation import Separation
from reference.records.numbers import Exact, ratio
from reference.records.oracle import bits, members
from reference.records.submodular_flow import SubmodularInstance, WeightedFamily

#: Up to this many nodes every set is listed; beyond it rows and columns are generated.
LISTED_NODES = 12


class NodeSets:
    def __init__(self, instance: SubmodularInstance, solver: Solver) -> None:
        self.instance = instance
        self.separation = Separation(instance, solver)

    def b(self, key: Key) -> Exact:
        return self.instance.b(bits(key[1]))

    def crossing(self, key: Key) -> dict[int, int]:
        """1 for each arc that enters the set, and −1 for each that leaves it."""
        ends = enumerate(zip(self.instance.tails, self.instance.heads, strict=True))
        return {e: sign for e, (tail, head) in ends if (sign := (head in key[1]) - (tail in key[1]))}

    def inflows(self, flow: Sequence[Exact]) -> list[Exact]:
        z: list[Exact] = [0] * self.instance.n
        for tail, head, x in zip(self.instance.tails, self.instance.heads, flow, strict=True):
            z[head] += x
            z[tail] -= x
        return z

    def family(
        self, lp: LinearProgram, add: Callable[[Key], None], flow_of: Callable[[Point], Sequence[Exact]]
    ) -> Family | None:
        """Add all sets; or, if they are too many, the simplest ones, and return the family of the rest."""
        n = self.instance.n
        if n <= LISTED_NODES:
            for X in range(2**n):
                add(_key(X))
            return None
        for X in {0, 2**n - 1, *(1 << v for v in range(n)), *(2**n - 1 - (1 << v) for v in range(n))}:
            add(_key(X))

        def find(point: Point, ray: bool) -> list[Key]:
            if ray:  # Never arises: each of these primals is bounded, and each dual feasible, from the start.
                raise SolverError(f"{lp.equation} has a ray")
            z = self.inflows(flow_of(point))
            return list(
                map(
                    _key, self.separation.violated(z, lambda X: _key(X) in lp.rows or _key(X) in lp.variables)
                )
            )

        return Family(add, find)

    def as_point(self, families: Sequence[WeightedFamily]) -> dict[Key, Exact]:
        """y_Z for each part; y_e for each arc that leaves a union; ``("lower", e)`` for each that enters."""
        point: dict[Key, Exact] = defaultdict(int)
        for family in families:
            parts = [self.instance.numbered(part) for part in family.parts]
            for part in parts:
                point["set", part] += family.weight
            for e, sign in self.crossing(("set", frozenset().union(*parts))).items():
                point["lower" if sign > 0 else "upper", e] += family.weight
        return dict(point)

    def as_families(self, point: Point) -> tuple[WeightedFamily, ...]:
        """An optimal dual point, or a ray, uncrossed into layers of disjoint sets, as in §4.1 and §4.4."""
        if self.instance.b(0) < 0:
            return (WeightedFamily(1, ((),)),)
        weights = {key[1]: w for key, w in point.items() if key[0] == "set" and key[1] and w}
        while pair := next(
            (p for p in combinations(weights, 2) if p[0] & p[1] not in (frozenset(), *p)), None
        ):
            X, Y = pair
            shift = min(weights[X], weights[Y])
            for Z, sign in ((X, -1), (Y, -1), (X & Y, 1), (X | Y, 1)):
                weights[Z] = weights.get(Z, 0) + sign * shift
            weights = support(weights)
        families = []
        while outermost := [Z for Z in weights if not any(Z < other for other in weights)]:
            shift = min(weights[Z] for Z in outermost)
            weights = support({Z: w - shift * (Z in outermost) for Z, w in weights.items()})
            parts = outermost if self.instance.intersecting else [frozenset().union(*outermost)]
            families.append(WeightedFamily(ratio(shift), tuple(map(self.instance.named, parts))))
        return tuple(families)


def _key(X: int) -> Key:
    return "set", frozenset(members(X))
