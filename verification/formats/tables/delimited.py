"""CSV and TSV as people save them.

Python's ``csv`` does not tell which cells were quoted, and its limit on a cell's length belongs to the whole process.
"""

from __future__ import annotations

import re
from collections import Counter
from itertools import islice, pairwise

from reference.records.errors import InputError
from verification.formats.tables.table import Row, Table, clean
from verification.formats.text import all_lines

#: Stands for a quoted cell. No text has this character.
QUOTED = "\0"

_COMMENT = re.compile(r"^[#%] .*", re.MULTILINE)


def split_table(text: str) -> Table:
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
    return Table(_trimmed(_rows(text, delimiter)), delimiter)


def _fitness(sample: str, delimiter: str) -> int:
    """How many rows the delimiter cuts into the same number of cells, two or more. Spaces come last."""
    rows = (line.split(delimiter) for line in masked(sample, delimiter)[0].split("\n"))
    widths = Counter(len(cells) for cells in rows if sum(bool(cell.strip()) for cell in cells) > 1)
    if delimiter == " ":
        return 0 if widths else -1
    return max(widths.values(), default=-1)


def masked(text: str, delimiter: str) -> tuple[str, list[str]]:
    """The text with ``QUOTED`` for each quoted cell, so that each delimiter left parts two cells, and those cells."""
    quoted = []
    if '"' in text:
        marks = " \t" if delimiter == " " else delimiter
        edge, blanks = f"[^{re.escape(marks)}\n]", {" ": "", "\t": " *+"}.get(delimiter, "[ \t]*+")
        pieces = re.split(rf'(?<!{edge}){blanks}"([^"]*+(?:""[^"]*+)*+)"{blanks}(?!{edge})', text)
        text, quoted = QUOTED.join(pieces[::2]), [cell.replace('""', '"') for cell in pieces[1::2]]
    if delimiter == " ":
        # Columns that are lined up by eye have runs of spaces, and tabs among them.
        text = re.sub("  +", " ", text.replace("\t", " ")).replace("\n ", "\n").removeprefix(" ")
    return text, quoted


def _rows(text: str, delimiter: str) -> list[Row]:
    text, quoted = masked(text, delimiter)
    rows, waiting, number = [], iter(quoted), 0
    for line in all_lines(text):
        number += 1
        cells = list(map(clean, line.split(delimiter)))
        if '"' in line and any(cell.lstrip(" ").startswith('"') for cell in line.split(delimiter)):
            raise InputError(f"line {number}: not valid CSV, as a cell does not end with its quote; check the quotes")
        for i in range(len(cells)) if QUOTED in line else ():
            if cells[i] == QUOTED:
                cells[i] = clean(cell := next(waiting))
                number += cell.count("\n")
        if any(cells):
            rows.append(Row(number, cells))
    return rows


def _trimmed(rows: list[Row]) -> list[Row]:
    """Without the empty outer columns."""
    if not rows:
        raise InputError("the table has no rows")
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    width = max(max(i for i, cell in enumerate(row.cells) if cell) for row in rows) + 1
    return [Row(row.line, row.cells[margin:width]) for row in rows]
