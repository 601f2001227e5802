"""Finding useful columns quickly, before a program is solved. Only the columns are kept, and nothing is believed."""

from __future__ import annotations

import time
from fractions import Fraction
from math import isclose

import numpy as np

from lp_models.core.program import Key, LinearProgram
from reference.records.numbers import Exact

_GRID = 2**40


def scout_columns(program: LinearProgram, deadline: float, bound: Exact | None = None) -> None:
    """Generate columns on a HiGHS model that stays warm, and list those that it ends up using, and the latest.

    A round costs a few pivots here, where through PuLP it costs a whole solve. The program has to be feasible.
    The search ends early at an objective value of ``bound``.
    """
    import highspy

    assert program.more_columns
    rows, listed, order = program.rows, len(program.variables), list[Key]()
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("simplex_strategy", 4)

    def add(keys: list[Key]) -> bool:
        columns: dict[Key, dict[int, Exact]] = {key: {} for key in keys}
        for i, row in enumerate(rows.values()):
            for key in columns.keys() & row.terms.keys() if len(keys) > 9 else filter(row.terms.__contains__, keys):
                columns[key][i] = row.terms[key]
        for key, column in columns.items():
            variable, entries = program.variables[key], np.array(list(column.values()), dtype=float)
            places, lowest = np.array(list(column), dtype=np.int32), 0 if variable.equation else -np.inf
            status = model.addCol(float(program.sign * variable.cost), lowest, np.inf, len(places), places, entries)
            if status == highspy.HighsStatus.kError:
                return False
            order.append(key)
        return bool(keys)

    try:
        for row in rows.values():
            side = float(row.rhs)
            model.addRow(-np.inf if row.sense == "<=" else side, np.inf if row.sense == ">=" else side, 0, [], [])
        going = add(list(program.variables))
        while going and time.monotonic() < deadline:
            model.run()
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return
            if len(order) > listed and not model.getInfo().simplex_iteration_count:
                break  # The last columns were of no use.
            if bound is not None and isclose(program.sign * model.getObjectiveValue(), bound):
                break
            duals = zip(rows, model.getSolution().row_dual, strict=True)
            prices = {key: Fraction(round(w * _GRID), _GRID) for key, w in duals if abs(w) > 1e-9}
            program.list_columns(program.more_columns.find(prices, False))
            going = add(list(program.variables)[len(order) :])
    except OverflowError:
        return
    for key, x in zip(order[listed : -len(rows)], model.getSolution().col_value[listed:], strict=False):
        if not x:
            del program.variables[key]
            for row in rows.values():
                row.terms.pop(key, None)
