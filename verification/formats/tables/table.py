"""CSV and TSV as people save them: any of four delimiters, titles, empty rows and decimal commas."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Any, NamedTuple

from reference.records.errors import InputError
from reference.records.numbers import MAX_DIGITS, Ambiguous, exact
from verification.formats.text import all_lines

_NUMBER = re.compile(r"[+\-−]?(?=[.,]?\d)[\d.,]+([eE][+-]?\d+)?|[+\-−]?\d+/\d+|[+-]?(inf|infinity|nan)", re.I)
#: Thousands parted by spaces of any width, as in much of Europe.
_SPACED = re.compile(r"[+\-−]?[1-9]\d{0,2}([ \xa0\u2009\u202f]\d{3})+([.,]\d+)?")
#: For each decimal mark, whole numbers grouped by the other mark.
_GROUPED = {
    ".": re.compile(r"[+\-−]?[1-9]\d{0,2}(,\d{3})+"),
    ",": re.compile(r"[+\-−]?[1-9]\d{0,2}(\.\d{3})+"),
}
_COMMENT = re.compile(r"^[#%] .*", re.MULTILINE)
_OTHER = {".": ",", ",": "."}


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


class Table(NamedTuple):
    """The rows that hold anything, with trimmed cells and without empty outer columns."""

    rows: list[Row]
    #: Empty for a workbook.
    delimiter: str


class Stored(str):
    """A cell that a workbook stores as a number, so that no decimal mark is in question."""


def split_table(text: str) -> Table:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_DIGITS))
    if declared := re.match(r'\s*"?sep=(.)"?\n', text, re.IGNORECASE):
        delimiter, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        sample = "\n".join(islice(all_lines(text), 200))
        # The punctuation of a comment says nothing about the rows.
        sample = _COMMENT.sub("", sample).strip("\n") or sample
        # Commas also occur inside numbers, so a tie goes to the others.
        delimiter = max("\t;|, ", key=lambda candidate: _fitness(sample, candidate))
        # Where only some rows have tabs, any white space parts the cells.
        lines = [line.strip() for line in sample.split("\n") if line.strip()]
        mixed = any("\t" in above and "\t" not in below for above, below in pairwise(lines))
        if delimiter == "\t" and mixed and len({len(line.split()) for line in lines}) == 1:
            delimiter = " "
    if delimiter == " ":
        # Columns that are lined up by eye have tabs among their spaces.
        text = text.replace("\t", " ")
    return trimmed(_rows(text, delimiter, strict=True), delimiter)


def trimmed(rows: list[Row], delimiter: str) -> Table:
    if not rows:
        raise InputError("the table has no rows")
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    width = max(max(i for i, cell in enumerate(row.cells) if cell) for row in rows) + 1
    return Table([Row(row.line, row.cells[margin:width]) for row in rows], delimiter)


def _rows(text: str, delimiter: str, strict: bool) -> list[Row]:
    # Spaces after a closing quote are harmless, but the strict reader, which finds cut-off files, refuses them.
    if delimiter != " ":
        text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    lines = (f"{line}\n" for line in all_lines(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    try:
        rows = [Row(reader.line_num, list(map(clean, cells))) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV ({error}); check the quotes") from None
    return [row for row in rows if row.filled]


def _fitness(sample: str, delimiter: str) -> int:
    """How many rows the delimiter cuts into the same number of cells, two or more. Spaces come last."""
    widths = Counter(len(row.cells) for row in _rows(sample, delimiter, strict=False) if row.filled > 1)
    if delimiter == " ":
        return 0 if widths else -1
    return max(widths.values(), default=-1)


def clean(cell: str) -> str:
    """Without outer or invisible spaces, and with accents in one canonical form."""
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).strip("\ufeff\u200b").strip()


def heading(cell: str) -> str:
    """A column's name as an attribute: lower case, with single spaces."""
    return " ".join(cell.lower().split())


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _SPACED.fullmatch(cell))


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
        digits = "".join(cell.split())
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
