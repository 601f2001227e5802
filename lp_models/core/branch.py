"""Integer programs, by branch and bound over exact LP optima. A solver's own tree would prove nothing."""

from __future__ import annotations

from math import ceil, floor, inf

from lp_models.core.errors import SolverError
from lp_models.core.program import LinearProgram, Row
from lp_models.core.solve import Solution, solve
from lp_models.core.solvers import Solver, require_time


def solve_integer(program: LinearProgram, solver: Solver) -> Solution | None:
    """An optimal integer point, or ``None`` if there is none. The costs have to be integers.

    It branches on the first fractional variable, so a program should declare the decisive ones first.
    """
    deadline, best = solver.deadline(), None
    # Each branch waits with the least that its minimised objective can be.
    waiting: list[tuple[float, list[Row]]] = [(-inf, [])]
    while waiting:
        require_time(deadline)
        bound, limits = waiting.pop()
        if best and bound >= program.sign * (best.value or 0):
            continue
        program.rows |= {("branch", depth): row for depth, row in enumerate(limits)}
        try:
            found = solve(program, solver)
        finally:
            for depth in range(len(limits)):
                del program.rows["branch", depth]
        if found.status == "unbounded":
            raise SolverError(f"the relaxation of {program.equation} is unbounded")
        if found.value is None or (best and ceil(program.sign * found.value) >= program.sign * (best.value or 0)):
            continue
        if (key := next((k for k in program.variables if found.point.get(k, 0).denominator != 1), None)) is None:
            best = found
            continue
        bound = ceil(program.sign * found.value)
        waiting.append((bound, [*limits, Row("branch", {key: 1}, ">=", ceil(found.point[key]))]))
        waiting.append((bound, [*limits, Row("branch", {key: 1}, "<=", floor(found.point[key]))]))
    return best
