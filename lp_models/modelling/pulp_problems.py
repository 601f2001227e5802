"""Statements from PuLP's problems and back, in PuLP 3.3 and 4."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from lp_models.core.program import LinearProgram, Point, Sense, label
from lp_models.modelling.coefficients import Coefficients, warn
from lp_models.modelling.statement import ROW, Statement, add_variable, bounds, own_rows
from reference.records.errors import InputError
from reference.records.numbers import Exact, exact, format_exact

_SENSES: dict[int, Sense] = {-1: "<=", 0: "=", 1: ">="}
#: PuLP 3 puts this variable into an empty objective when it solves a problem.
_DUMMY = "__dummy"


def read_problem(problem: Any, numbers: Coefficients) -> Statement:
    import pulp

    if not isinstance(problem, pulp.LpProblem):
        raise InputError(f"from_pulp takes a pulp.LpProblem, and not a {type(problem).__name__}")
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise InputError("the problem has special ordered sets, which a Model cannot state")

    def terms(expression: Any, where: str) -> dict[Any, Exact]:
        return {x.name: numbers(a, f"a coefficient in {where}") for x, a in expression.items() if x.name != _DUMMY}

    program = LinearProgram("max" if problem.sense == pulp.LpMaximize else "min", "the model")
    for x in (x for x in problem.variables() if x.name != _DUMMY):
        if x.name in program.variables:
            raise InputError(f"two of the problem's variables are called {x.name}")
        add_variable(program, x.name, *numbers.bounds(x.lowBound, x.upBound, x.name))
        if x.cat != pulp.LpContinuous:
            program.integer.add(x.name)
    rows = problem.constraints()
    taken = {row.name for row in rows}
    unnamed = (f"_C{i}" for i in range(1, 2 * len(rows) + 1) if f"_C{i}" not in taken)  # As PuLP calls them.
    for row in rows:
        name: Any = row.name or next(unnamed)
        if name in program.rows:
            raise InputError(f"two of the problem's constraints are called {name}")
        program.row(ROW, name, terms(row, name), _SENSES[row.sense], -numbers(row.constant, f"the constant of {name}"))
    if problem.objective is None:
        return Statement(program)
    for name, cost in terms(problem.objective, "the objective").items():
        program.variables[name] = replace(program.variables[name], cost=cost)
    return Statement(program, numbers(problem.objective.constant, "the objective's constant"))


def as_problem(statement: Statement) -> Any:
    import pulp

    program, rounded = statement.program, list[Exact]()

    def number(value: Exact | None) -> float | None:
        if value is None:
            return None
        try:
            if exact(near := float(value)) != value:
                rounded.append(value)
        except OverflowError:
            raise InputError(
                f"a number of {len(format_exact(value)):,} digits is too large for PuLP's floats"
            ) from None
        return near

    def expression(terms: Point) -> Any:
        made = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
        return made([(x[key], number(a)) for key, a in terms.items()])

    problem = pulp.LpProblem("model", pulp.LpMinimize if program.direction == "min" else pulp.LpMaximize)
    x = {
        key: problem.add_variable(
            name, *map(number, bounds(program, key)), pulp.LpInteger if key in program.integer else pulp.LpContinuous
        )
        for key, name in _names(program.variables).items()
    }
    costs = {key: variable.cost for key, variable in program.variables.items()}
    problem += expression(costs) + number(statement.constant)
    for key, name in _names(own_rows(program)).items():
        left, sense, right = expression((row := program.rows[key]).terms), row.sense, number(row.rhs)
        constraint = left <= right if sense == "<=" else left >= right if sense == ">=" else left == right
        problem.addConstraint(constraint, None if re.fullmatch(r"_C\d+", name) else name)  # PuLP gives those itself.
    if rounded:
        warn(f"PuLP holds floats, so {len(set(rounded))} number(s) are rounded, such as {format_exact(rounded[0])}")
    if statement.separation or statement.pricing:
        warn(
            "PuLP takes no oracle, so this problem has the listed rows and columns alone, and may have another optimum"
        )
    return problem


def _names(keys: Collection[Any]) -> dict[Any, str]:
    """A key that PuLP takes as a name stays. Any other is spelled in such signs, with a number if that is taken."""
    kept = {key for key in keys if isinstance(key, str) and re.fullmatch(r"_C\d+|(?!_)[^-+\[\]>/\s]{1,100}", key)}
    names, taken = {}, set(kept)
    for i, key in enumerate(keys):
        name = "_".join(re.findall(r"\w+", label(key), re.ASCII))[:80]
        name = name if name[:1].isalpha() else f"x_{name}"
        while name in taken:
            name += f"_{i}"
        names[key] = key if key in kept else name
        taken.add(names[key])
    return names
