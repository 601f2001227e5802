"""Rows of cells, from a text or from a workbook."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from reference.records.errors import InputError
from reference.records.numbers import Ambiguous, exact

_NUMBER = re.compile(r"[+\-−]?(?=[.,]?\d)[\d.,]+([eE][+-]?\d+)?|[+\-−]?\d+/\d+|[+-]?(inf|infinity|nan)", re.I)
#: Thousands parted by spaces of any width, as in much of Europe.
_SPACED = re.compile(r"[+\-−]?[1-9]\d{0,2}([ \xa0\u2009\u202f]\d{3})+([.,]\d+)?")
#: For each decimal mark, whole numbers grouped by the other mark.
_GROUPED = {
    ".": re.compile(r"[+\-−]?[1-9]\d{0,2}(,\d{3})+"),
    ",": re.compile(r"[+\-−]?[1-9]\d{0,2}(\.\d{3})+"),
}
_OTHER = {".": ",", ",": "."}


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Table(NamedTuple):
    """The rows that hold anything, with trimmed cells and without empty outer columns."""

    rows: list[Row]
    #: Empty for a workbook.
    delimiter: str


class Stored(str):
    """A cell that a workbook stores as a number, so that no decimal mark is in question."""

    #: The number. It differs from the text if it is shown as a time, which may also name a node.
    digits: str

    def __new__(cls, text: str, digits: str | None = None) -> Stored:
        cell = super().__new__(cls, text)
        cell.digits = digits or text
        return cell


def clean(cell: str) -> str:
    """Without outer or invisible spaces, and with accents in one canonical form."""
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).strip("\ufeff\u200b").strip()


def heading(cell: str) -> str:
    """A column's name as an attribute: lower case, with single spaces."""
    return " ".join(cell.lower().split())


def is_number(cell: str) -> bool:
    return isinstance(cell, Stored) or bool(_NUMBER.fullmatch(cell) or _SPACED.fullmatch(cell))


def usual_width(rows: list[Row]) -> int:
    """The commonest number of filled cells in a row; the greater on a tie."""
    counts = Counter(row.filled for row in rows)
    return max(counts, key=lambda width: (counts[width], width))


class Numbers:
    """Reads cells under one decimal mark, which is given, or else shown by the cells themselves."""

    def __init__(self, cells: Iterable[str], delimiter: str, decimal: str | None) -> None:
        """``decimal`` is "point", "comma" or ``None``."""
        self._certain = decimal is not None
        decimal = decimal and {"point": ".", "comma": ","}[decimal]
        if decimal is None:
            numbers = {cell for cell in cells if is_number(cell) and not isinstance(cell, Stored)}
            # "2,5" shows its mark, and so does "1,234.5"; "1,234" shows none.
            shown = {
                max(".,", key=cell.rfind)
                for cell in numbers
                if ("." in cell or "," in cell) and not any(g.fullmatch(cell) for g in _GROUPED.values())
            }
            if len(shown) == 1:
                (decimal,) = shown
            elif not shown and delimiter not in (";", "") and not any("," in cell for cell in numbers):
                decimal = "."
        self._mark = decimal

    def read(self, cell: str, line: int) -> Any:
        """An exact number, the text itself if it is none, or :class:`Ambiguous`."""
        if not is_number(cell):
            return cell
        digits = cell.digits if isinstance(cell, Stored) else "".join(cell.split())
        if ("," in cell or "." in cell) and not isinstance(cell, Stored):
            whole, mark, rest = digits.partition(self._mark or "?")
            if self._mark and _GROUPED[self._mark].fullmatch(whole) and (mark or self._certain):
                whole = whole.replace(_OTHER[self._mark], "")
            if "," in whole or "." in whole:
                return Ambiguous(
                    f"line {line} has {cell[:40]!r}, where the mark may be decimal or may group thousands; "
                    "say which is decimal with --decimal point or --decimal comma"
                )
            digits = f"{whole}.{rest}" if mark else whole
        try:
            return exact(digits)
        except InputError:
            return cell
