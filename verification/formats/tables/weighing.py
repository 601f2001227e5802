"""Which character parts the cells of a text. Every candidate is tried on the whole of it."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from verification.formats.reading.listing import Reading
from verification.formats.tables.headers import has_ends
from verification.formats.tables.table import heading

#: The candidates, by the names that --delimiter knows. Commas and spaces also occur in cells, so they lose a tie.
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
#: Stands for a quoted cell. No text has this character.
QUOTED = "\0"

_COMMENT = re.compile(r"^[#%]+[ \t].*", re.MULTILINE)
_NUMBER_WITH_COMMA = re.compile(r"[+\-−]?(\d+,\d+([eE][+-]?\d+)?|\d{1,3}((,\d{3})+(\.\d+)?|([. \xa0]\d{3})+,\d+))")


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


def choose_delimiter(text: str, reading: Reading) -> str:
    """The candidate that explains most. If another explains the text too, that is a doubt."""
    text = _COMMENT.sub("", text) if "#" in text or "%" in text else text
    cuts = [_Cut(text, delimiter, reading) for delimiter in DELIMITERS.values() if delimiter in text]
    cuts = [cut for cut in cuts if cut.has_header] or cuts
    if len(cuts) > 1:
        cuts = [cut for cut in cuts if cut.fitting] or cuts[:1]
    if len(cuts) < 2:
        return cuts[0].delimiter if cuts else " "
    if reading.decimal == "comma" and any(cut.delimiter != "," and cut.is_whole and cut.is_tidy for cut in cuts):
        cuts = [cut for cut in cuts if cut.delimiter != ","]
    best = max(cuts, key=_Cut.merit)
    if rival := next((cut for cut in cuts if cut is not best and cut.rivals(best)), None):
        name = {delimiter: name for name, delimiter in DELIMITERS.items()}
        reading.doubt(
            f"the cells are parted at each {name[best.delimiter]}, although the {name[rival.delimiter]} fits too; "
            f"--delimiter {name[best.delimiter]} or --delimiter {name[rival.delimiter]} settles it"
        )
    return best.delimiter


def fits(text: str, delimiter: str, reading: Reading) -> bool:
    return _Cut(_COMMENT.sub("", text), delimiter, reading).is_whole


class _Cut:
    """A text without comments as one delimiter cuts it. The evidence is gathered only as far as it is needed."""

    def __init__(self, text: str, delimiter: str, reading: Reading) -> None:
        self.delimiter, self._text, self._reading = delimiter, text, reading
        self._strays = re.compile("|".join(re.escape(mark) for mark in '\t;|,"' if mark != delimiter))

    @cached_property
    def _rows(self) -> list[str]:
        blank = f" \t{self.delimiter}"
        return [line for line in masked(self._text, self.delimiter)[0].split("\n") if line.strip(blank)]

    def _widths(self, row: str) -> tuple[int, ...]:
        """How many cells a row may have. A space at its end may stand before a blank cell, or mean nothing."""
        width = row.count(self.delimiter) + 1
        return (width - 1, width) if self.delimiter == " " == row[-1] else (width,)

    @cached_property
    def _width(self) -> int:
        """The commonest number of cells, two or more."""
        widths = Counter(width for row in self._rows for width in self._widths(row) if width > 1)
        return max(widths, key=lambda width: (widths[width], width), default=0)

    @cached_property
    def fitting(self) -> list[str]:
        return [row for row in self._rows if self._width in self._widths(row)]

    @cached_property
    def _titles(self) -> list[str]:
        return self._rows[: self._rows.index(self.fitting[0])] if self.fitting else []

    @cached_property
    def _clean(self) -> int:
        """In how many of the fitting rows no other delimiter and no quote is left over."""
        return 0 if self._splits_at_tabs else sum(map(self._is_clean, self.fitting))

    def _is_clean(self, row: str) -> bool:
        cells = (cell.strip() for cell in row.split(self.delimiter)) if self._strays.search(row) else ()
        return all(not self._strays.search(cell) or _NUMBER_WITH_COMMA.fullmatch(cell) for cell in cells)

    @cached_property
    def _splits_at_tabs(self) -> bool:
        """Whether spaces would override tabs. They may only where tabs come and go, and the words are as many."""
        if self.delimiter != " " or "\t" not in self._text:
            return False
        tabs = ["\t" in line.strip() for line in re.sub('"[^"]*"', QUOTED, self._text).split("\n") if line.strip()]
        come_and_go = any(above and not below for above, below in pairwise(tabs))
        return any(tabs) and not (come_and_go and len(self.fitting) == len(self._rows))

    @property
    def is_whole(self) -> bool:
        """Whether all rows fit, but for a few at the top."""
        return 0 < len(self.fitting) >= len(self._titles) == len(self._rows) - len(self.fitting)

    @cached_property
    def is_tidy(self) -> bool:
        """Whether most rows fit and are clean. A title without any delimiter does not count."""
        return 2 * self._clean > len(self._rows) - sum(not self._strays.search(row) for row in self._titles)

    @cached_property
    def is_linked(self) -> bool:
        """Whether the first two columns share a name, as the ends of edges nearly always do."""
        rows = [row.split(self.delimiter, 2) for row in self.fitting]
        return bool({cells[0].strip() for cells in rows} & {cells[1].strip() for cells in rows} - {"", QUOTED})

    @cached_property
    def has_header(self) -> bool:
        """Whether a row near the top names the ends. A sentence can do so by chance, so with spaces it has to fit."""
        top, quoted = masked(self._text[:10_000], self.delimiter)
        waiting = iter(quoted)
        flags = {heading(flag) for flag in (self._reading.source, self._reading.target) if flag and not flag.isdigit()}
        for row in top.split("\n")[:30]:
            cells = [cell.strip() for cell in row.strip(" ").split(self.delimiter)]
            names = [next(waiting) if x == QUOTED else "" if self._strays.search(x) else x for x in cells]
            is_named = has_ends(names) or (len(flags) == 2 and flags <= set(map(heading, names)))
            if is_named and (self.delimiter != " " or self._heads_most_rows(row)):
                return True
        return False

    def _heads_most_rows(self, header: str) -> bool:
        most = 2 * len(self.fitting) > len(self._rows) - len(self._titles)
        return most and self._width in self._widths(header) and not self._splits_at_tabs

    def merit(self) -> tuple[int, ...]:
        """Names often hold spaces, so spaces come last unless they make a tidy table."""
        if self.is_tidy:
            return 2, len(self.fitting) + self._clean, self.is_linked
        return self.delimiter != " ", self.is_whole, len(self.fitting) + self._clean

    def rivals(self, best: _Cut) -> bool:
        """Whether this cut remains possible beside a better one."""
        if not (best.is_tidy or best.is_linked or (best.is_whole and best.delimiter == "\t")):
            return True
        if self._splits_at_tabs and best.is_linked:
            return False
        return self.is_whole and (self.is_tidy or (self.is_linked and not (best.is_tidy and best.is_linked)))
