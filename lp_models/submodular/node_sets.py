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
from lp_models.submodular.separation import Covered, Separation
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
            found = self.separation.within(flow_of(point), flow_of(point))
            return [] if isinstance(found, Covered) else list(map(_key, found))

        def relocate(point: Point) -> Point | list[Key]:
            """Any flow with the same least and greatest value is as good, if it obeys the limits on single arcs."""
            flow = flow_of(point)
            shift = [x - point.get(("x", e), 0) for e, x in enumerate(flow)]
            lower, upper = [min(flow, default=0)] * len(flow), [max(flow, default=0)] * len(flow)
            for row in (row for key, row in lp.rows.items() if key[0] == "branch"):
                for _, e in (key for key in row.terms if key[0] == "x"):
                    bounds, tighter = (upper, min) if row.sense == "<=" else (lower, max)
                    bounds[e] = tighter(bounds[e], row.rhs + shift[e])
            if not isinstance(found := self.separation.within(lower, upper), Covered):
                return list(map(_key, found))
            return support({**point, **{("x", e): ratio(x - shift[e]) for e, x in enumerate(found.flow)}})

        return Family(add, find, relocate)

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
        while pair := next((p for p in combinations(weights, 2) if p[0] & p[1] not in (frozenset(), *p)), None):
            X, Y = pair
            shift = min(weights[X], weights[Y])
            for Z, sign in ((X, -1), (Y, -1), (X & Y, 1), (X | Y, 1)):
                weights[Z] = weights.get(Z, 0) + sign * shift
            weights = support(weights)
        families = []
        while outermost := [Z for Z in weights if not any(other > Z for other in weights)]:
            shift = min(weights[Z] for Z in outermost)
            weights = support({Z: w - shift * (Z in outermost) for Z, w in weights.items()})
            parts = outermost if self.instance.intersecting else [frozenset().union(*outermost)]
            families.append(WeightedFamily(ratio(shift), tuple(map(self.instance.named, parts))))
        return tuple(families)


def _key(X: int) -> Key:
    return "set", frozenset(members(X))
