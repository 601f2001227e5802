"""The only code that talks to PuLP, in version 3.3 or 4, and through it to CBC and HiGHS."""

from __future__ import annotations

import os
import time
import warnings
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from lp_models.core.errors import SolverError
from reference.records.errors import InputError

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded"]

SOLVERS = ("cbc", "highs")


@dataclass(frozen=True)
class FloatProgram:
    """A :class:`~lp_models.core.standard_form.StandardForm` in floats."""

    cost: list[float]
    free: list[bool]
    rows: list[dict[int, float]]
    rhs: list[float]
    equal: list[bool]


@dataclass(frozen=True)
class FloatAnswer:
    """What a solver claims. Nothing in it is believed before it has been proved exactly."""

    status: Status
    x: list[float]
    multipliers: list[float]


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
    """

    name: str = "cbc"
    time_limit: float = 300.0
    calls: int = field(default=0, init=False)
    seconds: float = field(default=0.0, init=False)

    def __post_init__(self) -> None:
        if self.name not in SOLVERS:
            raise InputError(f"unknown solver {self.name!r}; choose from {', '.join(SOLVERS)}")

    def deadline(self) -> float:
        """When an LP that starts now has to be finished, on the clock of ``time.monotonic``."""
        return time.monotonic() + self.time_limit

    def run(self, program: FloatProgram, deadline: float) -> FloatAnswer:
        """Minimise. Always minimising keeps the multipliers' signs the same in all versions and solvers."""
        import pulp

        start = time.monotonic()
        require_time(deadline)
        used = {j for row in program.rows for j in row}
        if not used:  # CBC fails on a program without rows, and the exact simplex needs no hint for one.
            return FloatAnswer("optimal", [0.0] * len(program.cost), [0.0] * len(program.rows))
        problem = pulp.LpProblem("twin", pulp.LpMinimize)
        x = {j: problem.add_variable(f"x{j}", None if program.free[j] else 0, None) for j in sorted(used)}
        expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        problem += expression([(x[j], program.cost[j]) for j in x])
        for i, row in enumerate(program.rows):
            if row:
                left, right = expression([(x[j], a) for j, a in row.items()]), program.rhs[i]
                problem += (left == right if program.equal[i] else left <= right), f"r{i}"
        try:
            status = self._status(problem, problem.solve(self._backend(deadline - start)))
        except (pulp.PulpSolverError, OSError, ValueError, IndexError, KeyError) as error:
            reason = " ".join(str(error).split())
            raise SolverError(f"{self.name} crashed or left no readable answer ({reason})") from error
        finally:
            self.calls += 1
            self.seconds += time.monotonic() - start
        multipliers = {row.name: row.pi for row in problem.constraints()}
        return FloatAnswer(
            status,
            [(x[j].varValue or 0.0) if j in x else 0.0 for j in range(len(program.cost))],
            [multipliers.get(f"r{i}") or 0.0 for i in range(len(program.rows))],
        )

    def _backend(self, seconds: float) -> Any:
        import pulp

        if self.name == "highs":
            backend = pulp.HiGHS(msg=False, mip=False, timeLimit=seconds)
            if not backend.available():
                raise SolverError("HiGHS was not found: install highspy, or use the solver cbc")
            return backend
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            bundled = getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)
            path = os.environ.get("PARAPACK_CBC") or bundled
            backend = pulp.COIN_CMD(msg=False, mip=False, timeLimit=round(seconds, 3), path=path)
        if not backend.available():
            raise SolverError(
                f"CBC was not found at {backend.path}: reinstall pulp (pulp[cbc] for PuLP 4), "
                "set PARAPACK_CBC to its path, or use the solver highs"
            )
        return backend

    def _status(self, problem: Any, returned: Any) -> Status:
        if isinstance(returned, int):  # PuLP 3.3, where a stopped run can have the status "optimal".
            code = 0 if returned == 1 and problem.sol_status != 1 else returned
        else:
            code = int(returned.status.value)
        if code == 1:
            return "optimal"
        if code in (-1, -3):  # −3 is "undefined", as when presolve cannot tell infeasible from unbounded.
            return "infeasible"
        if code == -2:
            return "unbounded"
        raise SolverError(f"{self.name} stopped without an answer (time limit {self.time_limit:g} s)")


def require_time(deadline: float) -> None:
    if time.monotonic() >= deadline:
        raise SolverError("the time limit for one LP ran out")


def as_solver(solver: Solver | str) -> Solver:
    return solver if isinstance(solver, Solver) else Solver(solver)
