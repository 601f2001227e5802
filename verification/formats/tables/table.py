"""Rows of cells, from a text or from a workbook."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

COMMENT_MARKS = ("#", "%")

_NUMBER = re.compile(r"[+\-−]?(?=[.,]?\d)[\d.,]+([eE][+-]?\d+)?|[+\-−]?\d+/\d+|[+-]?(inf|infinity|nan)", re.I)
#: Thousands parted by spaces of any width, as in much of Europe.
_SPACED = re.compile(r"[+\-−]?[1-9]\d{0,2}([ \xa0\u2009\u202f]\d{3})+([.,]\d+)?")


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
    #: The cells of which trimming, inside quotes, made one spelling out of two.
    merged: frozenset[str] = frozenset()


class Layout(NamedTuple):
    """What the rows and the columns of a table are for."""

    #: The name of each column; empty for one that only numbers the rows.
    names: list[str]
    #: The columns that hold nodes.
    keys: list[int]
    body: list[Row]
    #: The rows above the header, or above the body if there is none.
    titles: list[Row]
    has_header: bool = True


class Stored(str):
    """A cell that a workbook stores as a number, so that no decimal mark is in question."""

    #: The number. It differs from the text if it is shown as a time, which may also name a node or a column.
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
    return bool(_NUMBER.fullmatch(cell) or _SPACED.fullmatch(cell))


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(COMMENT_MARKS)


def filled_cells(rows: list[Row], i: int) -> list[str]:
    """Those of column i."""
    return [row.cells[i] for row in rows if i < len(row.cells) and row.cells[i]]


def usual_width(rows: list[Row]) -> int:
    """The commonest number of filled cells in a row; the greater on a tie."""
    counts = Counter(row.filled for row in rows)
    return max(counts, key=lambda width: (counts[width], width))
