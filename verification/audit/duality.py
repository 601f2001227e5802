"""Checks 2–5: a result against a pair of programs. Each function raises ``CertificateError``."""

from __future__ import annotations

from itertools import product

from lp_models.core.program import LinearProgram, Point, in_gmp, label
from lp_models.core.solve import Solution
from lp_models.core.twin import Twin
from reference.records.result import AnyResult
from verification.interface.refusal import require


def check_points(twin: Twin, result: AnyResult) -> None:
    """Check 2: the solution and the certificate are feasible, and have the claimed objective value."""
    assert result.value is not None
    target = twin.objective(result.value)
    for side, program, point in (
        ("primal", twin.primal, twin.primal_point(result)),
        ("dual", twin.dual, twin.dual_point(result)),
    ):
        require_feasible(side, program, point)
        value = program.objective(point)
        require(value == target, side, "the objective {} is {}, not {}", program.equation, value, target)


def require_feasible(side: str, program: LinearProgram, point: Point, ray: bool = False) -> None:
    broken = next(program.violations(point, ray), None)
    require(broken is None, side, "{}", broken)


def check_values(twin: Twin, result: AnyResult, primal: Solution, dual: Solution) -> None:
    """Check 3: the algorithm's value, the primal optimum and the dual optimum are one number."""
    assert result.value is not None
    values = twin.objective(result.value), *(s.status if s.value is None else s.value for s in (primal, dual))
    require(len(set(values)) == 1, "optimum", "algorithm {}, primal {}, dual {}", *values)


def check_slackness(twin: Twin, result: AnyResult, primal: Solution, dual: Solution) -> None:
    """Check 4: in all four pairings, the row of every non-zero variable is tight."""
    primals = ("algorithm", in_gmp(twin.primal_point(result))), ("LP", in_gmp(primal.point))
    duals = ("algorithm", in_gmp(twin.dual_point(result))), ("LP", in_gmp(dual.point))
    for (first, x), (second, y) in product(primals, duals):
        for program, point, partner in ((twin.primal, x, y), (twin.dual, y, x)):
            program.list_columns(point)
            program.list_rows(partner)
            for key, weight in partner.items():
                row = program.rows[key]
                if slack := row.slack(point):
                    message = "{}: row {} has slack {} and multiplier {}"
                    pairing = f"{first}'s primal with {second}'s dual"
                    require(False, pairing, message, row.equation, label(key), abs(slack), weight)


def check_infeasibility(twin: Twin, result: AnyResult, primal: Solution, dual: Solution) -> None:
    """Check 5: both sides say infeasible, and the certificate is an improving ray of the dual."""
    statuses = result.status, primal.status, dual.status
    agreed = statuses == ("infeasible", "infeasible", "unbounded")
    require(agreed, "status", "algorithm {}, primal {}, dual {}", *statuses)
    check_ray(twin, result)


def check_ray(twin: Twin, result: AnyResult) -> None:
    ray = twin.dual_point(result)
    require_feasible("ray", twin.dual, ray, ray=True)
    require(twin.dual.sign * twin.dual.objective(ray) < 0, "ray", "the certificate does not improve the dual")
