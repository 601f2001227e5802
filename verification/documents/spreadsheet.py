"""CSV in which numbers stay exact and names stay text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from reference.records.numbers import format_exact


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Text is quoted, and a leading apostrophe keeps a spreadsheet from running it as a formula.

    A file with any character beyond ASCII starts with a byte-order mark, without which Excel misreads it.
    """
    text = "".join(",".join(line) + "\n" for line in (header, *(map(_cell, row) for row in rows)))
    return text if text.isascii() else "\ufeff" + text


def _cell(value: object) -> str:
    if value is None or isinstance(value, bool | float):
        return "" if value is None else str(value)
    if isinstance(value, int | Fraction):
        return format_exact(value)
    text = str(value)
    return '"' + "'" * bool(re.match(r"\s*[=+\-@]", text)) + text.replace('"', '""') + '"'
