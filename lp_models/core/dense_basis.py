"""A basis of dense rows, such as those of many trees or joins, where sparse elimination would fill in."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from typing import Any

from gmpy2 import mpq

from lp_models.core.standard_form import Rational, Sparse

#: What is non-singular modulo a prime is non-singular. The converse fails so rarely that it can only cost time.
_PRIME = 1_000_000_000_000_000_003


class DenseBasis:
    """Does the job of :class:`~lp_models.core.elimination.Elimination` with FLINT's matrices."""

    def __init__(self, matrix: Sequence[Sparse]) -> None:
        self._matrix = matrix
        self._whole: dict[int, tuple[int, dict[int, int]]] = {}
        self.rows: set[int] = set()
        self.columns: set[int] = set()

    def extend(self, rows: set[int], columns: set[int]) -> None:
        """Grow as far as these rows and columns allow. Nothing may have been solved yet."""
        from flint import nmod_mat  # Loading FLINT takes longer than most small programs do.

        if rows <= self.rows or columns <= self.columns:
            return
        down, across = [*self.rows, *sorted(rows - self.rows)], [*self.columns, *sorted(columns - self.columns)]
        across = _independent(nmod_mat(self._entries(down, across), _PRIME), across)
        if 0 < len(across) < len(down):
            down = _independent(nmod_mat(self._entries(down, across), _PRIME).transpose(), down)
        self.rows, self.columns = set(down[: len(across)]), set(across)

    def solve(self, rhs: Sparse) -> Sparse:
        """The x on the basic columns that gives ``rhs`` in the basic rows."""
        right = [rhs.get(i, 0) * self._row(i)[0] for i in sorted(self.rows)]
        return _solved(self._square, right, sorted(self.columns))

    def solve_transposed(self, cost: Sparse) -> Sparse:
        """The multipliers of the basic rows that give ``cost`` in the basic columns."""
        found = _solved(self._square.transpose(), [cost.get(j, 0) for j in sorted(self.columns)], sorted(self.rows))
        return {i: value * self._row(i)[0] for i, value in found.items()}

    @cached_property
    def _square(self) -> Any:
        from flint import fmpq_mat

        return fmpq_mat(self._entries(sorted(self.rows), sorted(self.columns)))

    def _entries(self, rows: list[int], columns: list[int]) -> list[list[int]]:
        return [[row.get(j, 0) for j in columns] for _, row in map(self._row, rows)]

    def _row(self, i: int) -> tuple[int, dict[int, int]]:
        """The factor that makes a row whole, and the row times that."""
        if i not in self._whole:
            scale = lcm(*{a.denominator for a in self._matrix[i].values()})
            self._whole[i] = scale, {j: int(a * scale if scale > 1 else a) for j, a in self._matrix[i].items()}
        return self._whole[i]


def _independent(matrix: Any, names: list[int]) -> list[int]:
    """The names of the columns that do not depend on those before them."""
    (echelon, rank), found = matrix.rref(), list[int]()
    for j, name in enumerate(names):
        if len(found) < rank and echelon[len(found), j] != 0:
            found.append(name)
    return found


def _solved(square: Any, right: list[Rational], names: list[int]) -> Sparse:
    from flint import fmpq, fmpq_mat

    if not any(right):
        return {}
    x = square.solve(fmpq_mat([[fmpq(int(b.numerator), int(b.denominator))] for b in right])).entries()
    return {name: mpq(int(value.p), int(value.q)) for name, value in zip(names, x, strict=True) if value != 0}
