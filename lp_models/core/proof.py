"""Proving an outcome by weak duality on the program as stated, so that nothing that found it need be trusted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lp_models.core.errors import SolverError
from lp_models.core.program import Key, LinearProgram, Point, Status, in_whole_numbers, label
from reference.records.numbers import Exact, from_gmp


class Outcome(NamedTuple):
    """A status with its points, which are those of :class:`~lp_models.core.solve.Solution`."""

    status: Status
    point: Point
    multipliers: Point


def prove(program: LinearProgram, outcome: Outcome) -> None:
    """Raise :class:`SolverError` unless the points prove the status of the listed rows and columns."""
    if fault := next(_faults(program, outcome), None):
        raise SolverError(f"no exact point of {program.equation} was recovered: it fails at {fault}")


def _faults(program: LinearProgram, outcome: Outcome) -> Iterator[str]:
    (point, scale), multipliers = in_whole_numbers(outcome.point), outcome.multipliers
    ray, value = outcome.status != "optimal", program.sign * program.objective(outcome.point)
    if outcome.status != "infeasible":
        for key, row in program.rows.items():
            if row.excess(row.slack(point, True) - (0 if ray or not row.rhs else row.rhs * scale)) > 0:
                yield label(key)
        yield from (label(key) for key, x in point.items() if not program.variables[key].allows(x))
        if ray and value >= 0:
            yield "the objective"
    if outcome.status != "unbounded":
        reduced = reduced_costs(program, multipliers, ray, program.variables)
        yield from (label(key) for key, weight in multipliers.items() if not program.rows[key].allows(weight))
        yield from (label(key) for key, cost in reduced.items() if program.variables[key].gain(cost) > 0)
        if program.bound(multipliers) <= 0 if ray else program.bound(multipliers) != value:
            yield "the objective"


def reduced_costs(program: LinearProgram, multipliers: Point, ray: bool, keys: Iterable[Key]) -> dict[Key, Exact]:
    """The minimised cost of each of these variables (0 for a ray), less its column under the multipliers."""
    weights, scale = in_whole_numbers(multipliers)
    unit = 0 if ray else program.sign * scale
    reduced: dict[Key, Any] = {key: program.variables[key].cost * unit for key in keys}
    for row, weight in weights.items():
        terms = program.rows[row].terms
        for key in terms.keys() & reduced.keys():
            reduced[key] -= weight * terms[key]
    return {key: from_gmp(cost / scale) if cost else 0 for key, cost in reduced.items()}
