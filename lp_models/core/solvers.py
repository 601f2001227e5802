"""Stating a program in PuLP, in version 3.3 or 4, and handing it to CBC or HiGHS."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from math import isnan
from numbers import Real
from typing import Any, cast, get_args

from lp_models.core.cbc import TIME_LIMIT, cbc_ways, run_cbc
from lp_models.core.errors import SolverError, TimeLimitError
from lp_models.core.program import Status
from reference.records.errors import InputError

SOLVERS = ("cbc", "highs")
#: The next way is tried if one gives up, as HiGHS's presolve does on some programs.
_HIGHS_WAYS = ("presolve=on", "presolve=off")
_HIGHS_STATUS = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kTimeLimit": TIME_LIMIT,
}


@dataclass(frozen=True)
class FloatProgram:
    """A :class:`~lp_models.core.standard_form.StandardForm` in floats."""

    cost: list[float]
    free: list[bool]
    rows: list[dict[int, float]]
    rhs: list[float]
    equal: list[bool]

    def fails_an_empty_row(self) -> bool:
        rows = zip(self.rows, self.rhs, self.equal, strict=True)
        return any(not row and (rhs < 0 or (equal and rhs > 0)) for row, rhs, equal in rows)

    def gains_outside(self, columns: set[int]) -> bool:
        return any(c < 0 or (self.free[j] and c > 0) for j, c in enumerate(self.cost) if j not in columns)


@dataclass(frozen=True)
class FloatAnswer:
    """What a solver claims. Nothing in it is believed before it has been proved exactly."""

    status: Status
    x: list[float]
    multipliers: list[float]
    #: As the solver reports it. Its printed point can be too coarse to give this back.
    objective: float = 0.0


@dataclass
class Solver:
    """Which solver to use and for how long, and how much it has been used.

    Attributes
    ----------
    name
        ``"cbc"`` or ``"highs"``. The environment variable ``PARAPACK_CBC`` overrides the path of CBC.
    time_limit
        Seconds for one LP, with all its rounds of row or column generation and the exact recovery.
    calls, seconds
        Calls of the solver through PuLP so far, and the time inside them.
    agreed, rescued
        Programs on which the solver's own status and value were the exact ones, to six digits; and programs on
        which they were not, so that exact simplex steps had to find the answer.
    """

    name: str = "cbc"
    time_limit: float = 300.0
    calls: int = field(default=0, init=False)
    seconds: float = field(default=0.0, init=False)
    agreed: int = field(default=0, init=False)
    rescued: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        if self.name not in SOLVERS:
            raise InputError(f"unknown solver {self.name!r}; choose from {', '.join(SOLVERS)}")
        if not isinstance(self.time_limit, Real) or isnan(self.time_limit):
            raise InputError(f"a time limit is a number of seconds, and not {self.time_limit!r}")

    def deadline(self) -> float:
        """When an LP that starts now has to be finished, on the clock of ``time.monotonic``."""
        return time.monotonic() + self.time_limit

    def run(self, program: FloatProgram, deadline: float) -> FloatAnswer:
        """Minimise. Always minimising keeps the multipliers' signs the same in all versions and solvers."""
        import pulp

        start = time.monotonic()
        require_time(deadline)
        used = {j for row in program.rows for j in row}
        # Empty rows and columns do not get through PuLP, so what they decide is decided here.
        if (fails := program.fails_an_empty_row()) or not used:
            zeros = [0.0] * len(program.cost), [0.0] * len(program.rows)
            return FloatAnswer("infeasible" if fails else "optimal", *zeros)
        problem = pulp.LpProblem("twin", pulp.LpMinimize)
        x = {j: problem.add_variable(f"x{j}", None if program.free[j] else 0, None) for j in sorted(used)}
        expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        problem += expression([(x[j], program.cost[j]) for j in x])
        for i, row in enumerate(program.rows):
            if row:
                left, right = expression([(x[j], a) for j, a in row.items()]), program.rhs[i]
                problem += (left == right if program.equal[i] else left <= right), f"r{i}"
        try:
            status, objective, found = self._answer(problem, deadline)
        finally:
            self.calls += 1
            self.seconds += time.monotonic() - start
        return FloatAnswer(
            "unbounded" if status == "optimal" and program.gains_outside(used) else cast(Status, status),
            [found.get(f"x{j}", (0.0, 0.0))[0] for j in range(len(program.cost))],
            [found.get(f"r{i}", (0.0, 0.0))[1] for i in range(len(program.rows))],
            objective,
        )

    def _answer(self, problem: Any, deadline: float) -> tuple[str, float, dict[str, tuple[float, float]]]:
        import pulp

        troubles, (run, ways) = [], (run_cbc, cbc_ways()) if self.name == "cbc" else (_run_highs, _HIGHS_WAYS)
        for way in ways:
            require_time(deadline)
            try:
                status, objective, found = run(problem, deadline - time.monotonic(), way)
            except (pulp.PulpSolverError, OSError, ValueError, IndexError, KeyError) as error:
                troubles.append(f"with {way} it crashed or left no readable answer ({' '.join(str(error).split())})")
                continue
            if status in get_args(Status):
                return status, objective, found
            if status == TIME_LIMIT:
                raise TimeLimitError(f"{self.name} stopped without an answer (time limit {self.time_limit:g} s)")
            troubles.append(f'with {way} it stopped with the status "{status}"')
        other = next(name for name in SOLVERS if name != self.name)
        raise SolverError(f"{self.name} gave no answer: {'; '.join(troubles)}. The solver {other} may do better")


def _run_highs(problem: Any, seconds: float, way: str) -> tuple[str, float, dict[str, tuple[float, float]]]:
    """As :func:`run_cbc`. The status is HiGHS's own, since PuLP calls some stopped runs optimal."""
    import pulp

    option, _, setting = way.partition("=")
    steps = 50 * (problem.numVariables() + problem.numConstraints()) + 10_000  # Beyond these it has stalled for good.
    options = {option: setting, "simplex_iteration_limit": steps}
    if not (backend := pulp.HiGHS(msg=False, mip=False, timeLimit=max(seconds, 0), **options)).available():
        raise SolverError("HiGHS was not found: install highspy, or use the solver cbc")
    problem.solve(backend)
    ended = problem.solverModel.getModelStatus()
    status = _HIGHS_STATUS.get(ended.name) or problem.solverModel.modelStatusToString(ended)
    found = {variable.name: (variable.varValue or 0.0, 0.0) for variable in problem.variables()}
    found |= {row.name: (0.0, row.pi or 0.0) for row in problem.constraints()}
    return status, (problem.objective.value() or 0.0) if status == "optimal" else 0.0, found


def require_time(deadline: float) -> None:
    if time.monotonic() >= deadline:
        raise TimeLimitError("the time limit for one LP ran out")


def as_solver(solver: Solver | str) -> Solver:
    return solver if isinstance(solver, Solver) else Solver(solver)
