"""Finding a node set with z(X) > b(X) by linear programming, without any algorithm of ``reference``.

z ≤ b holds on all sets exactly if some mix of greedy vertices covers z. That is an LP with a column for each
order of the nodes, and when it has a shortfall, a level set of its multipliers is violated.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from lp_models.core.errors import SolverError
from lp_models.core.program import Family, Key, LinearProgram, Point
from lp_models.core.solve import solve
from lp_models.core.solvers import Solver
from reference.records.numbers import Exact
from reference.records.oracle import Bits, members
from reference.records.submodular_flow import Cover, SubmodularInstance, WeightedOrder


class _ViolatedError(Exception):
    def __init__(self, sets: list[Bits]) -> None:
        self.sets = sets


class Separation:
    def __init__(self, instance: SubmodularInstance, solver: Solver) -> None:
        self._instance, self._solver = instance, solver
        # An intersecting b is submodular on the sets that share a node, so each node is a root in turn.
        self._roots = list(range(instance.n)) if instance.intersecting else [None]
        self._orders = {root: [tuple(range(instance.n if root is None else root))] for root in self._roots}
        self._found: list[Bits] = [0, 2**instance.n - 1, *(1 << v for v in range(instance.n))]

    def violated(self, z: Sequence[Exact], is_listed: Callable[[Bits], bool]) -> list[Bits]:
        """Some violated sets, if there are any. Those of a quick local search are enough if they are new."""
        near = sorted(self._found, key=lambda X: self._slack(z, X))[:8]
        sets = [X for X in dict.fromkeys(self._descend(z, X) for X in near) if self._slack(z, X) < 0]
        for root in self._roots:
            if not all(map(is_listed, sets)):
                break
            try:
                self._cover(z, root)
            except _ViolatedError as found:
                sets += found.sets
        self._found += [X for X in sets if X not in self._found]
        return sets

    def covers(self, z: Sequence[Exact]) -> tuple[Cover, ...]:
        """The certificate of a feasible z."""
        try:
            return tuple(self._cover(z, root) for root in self._roots)
        except _ViolatedError:
            raise SolverError("the LP's own optimum violates a set") from None

    def _slack(self, z: Sequence[Exact], X: Bits) -> Exact:
        return self._instance.b(X) - sum(z[v] for v in members(X))

    def _descend(self, z: Sequence[Exact], X: Bits) -> Bits:
        b, improved = self._instance.b, True
        while improved:
            improved = False
            for v, amount in enumerate(z):
                if b(X ^ 1 << v) - b(X) < (-amount if X >> v & 1 else amount):
                    X, improved = X ^ 1 << v, True
        return X

    def _cover(self, z: Sequence[Exact], root: int | None) -> Cover:
        b, nodes = self._instance.b, self._instance.nodes
        base, others = (0, range(len(nodes))) if root is None else (1 << root, range(root))
        lp = LinearProgram("min", "shortfall")
        lp.row("mix", ("mix",), {}, "=", 1)
        for v in others:
            lp.variable(("short", v), 1, nonnegative="shortfall")
            lp.row("cover", ("cover", v), {("short", v): 1}, ">=", z[v])

        def add(key: Key) -> None:
            values = pairwise([b(base) if base else 0, *b.along(key[1], base)])
            column = [
                (("cover", v), after - before) for v, (before, after) in zip(key[1], values, strict=True)
            ]
            lp.variable(key, nonnegative="mix", column=[*column, (("mix",), 1)])

        def find(multipliers: Point, ray: bool) -> list[Key]:
            shortfall = sum(w * (z[key[1]] if key[1:] else 1) for key, w in multipliers.items())
            if shortfall <= (0 if root is None else b(base) - z[root]):
                return []  # The listed orders cover z already.
            order = tuple(sorted(others, key=lambda v: -multipliers.get(("cover", v), 0)))
            sets = accumulate((1 << v for v in order), initial=base)
            inflows = accumulate((z[v] for v in order), initial=0 if root is None else z[root])
            slacks = sorted((b(X) - inflow, X) for X, inflow in zip(sets, inflows, strict=True))
            if slacks[0][0] < 0:
                raise _ViolatedError([X for slack, X in slacks[:5] if slack < 0])
            return [("order", order)]

        lp.more_columns = Family(add, find)
        lp.list_columns(("order", order) for order in self._orders[root])
        try:
            point = solve(lp, self._solver).point
        finally:
            self._orders[root] = [key[1] for key in lp.variables if key[0] == "order"][-3 * len(nodes) - 1 :]
        mix = [
            WeightedOrder(w, tuple(nodes[v] for v in key[1])) for key, w in point.items() if key[0] == "order"
        ]
        return Cover(tuple(mix), None if root is None else nodes[root])
