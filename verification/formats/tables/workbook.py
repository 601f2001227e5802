"""One sheet of an .xlsx workbook as a table, through openpyxl. pandas would hide blanks and formulas."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from reference.records.errors import InputError
from verification.formats import text
from verification.formats.reading.listing import Reading
from verification.formats.tables.table import Row, Stored, Table, clean, trimmed


def is_workbook(data: bytes) -> bool:
    """Whether the data are an .xlsx workbook. Any other ZIP archive is refused, by name if it has one."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        members = {member.filename: member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()}
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError("the file is a ZIP archive or a workbook that is damaged or cut off") from None
    for member, name in (("content.xml", "an OpenDocument file"), ("xl/workbook.bin", "an .xlsb workbook")):
        if member in members:
            raise InputError(f"the file is {name}, which is not read; save it as .xlsx or CSV")
    if not any(member.startswith("xl/") for member in members):
        raise InputError("the file is a ZIP archive, which is not read; unpack it first")
    if sum(members.values()) > text.MAX_BYTES:
        raise InputError(f"unpacked, the workbook is larger than the limit of {text.MAX_BYTES:,} bytes")
    return True


def read_sheet(data: bytes, reading: Reading, usual: str) -> Table:
    """The sheet that was asked for, or the one with the ``usual`` name, or else the first that holds a table."""
    try:
        import openpyxl
    except ImportError:
        raise InputError('a workbook needs openpyxl: pip install "parapack[xlsx]", or save it as CSV') from None
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it could not write back.
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            )
            for sheet in values.worksheets + formulas.worksheets:
                sheet.reset_dimensions()  # Some writers state a wrong extent.
            title = _choose(values.worksheets, reading, usual)
            rows = list(_rows(values[title], formulas[title]))
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook raises whatever the ZIP reader, the XML parser or openpyxl happens to run into.
        raise InputError(f"not a valid .xlsx workbook: {' '.join(str(error).split())[:200]}") from None
    rows, _ = trimmed(rows, "")
    width = max(len(row.cells) for row in rows)
    return Table([Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows], "")


def _choose(sheets: list[Any], reading: Reading, usual: str) -> str:
    wanted = (reading.sheet or usual).strip().casefold()
    for sheet in sheets:
        if sheet.title.strip().casefold() == wanted:
            return str(sheet.title)
    if reading.sheet:
        raise InputError(f"there is no sheet {reading.sheet!r}; the sheets are {[sheet.title for sheet in sheets]}")
    # A hidden sheet, or one of notes in a single column, is seldom the one that is meant.
    filled = [sheet for sheet in sheets if _has_a_row_of(sheet, 1)]
    filled.sort(key=lambda sheet: (sheet.sheet_state != "visible", not _has_a_row_of(sheet, 2)))
    titles = [str(sheet.title) for sheet in filled]
    if len(titles) > 1:
        advice = "--sheet names another" if usual == "edges" else f"call the right one {usual!r}"
        reading.doubt(f"of the sheets {titles}, only {titles[0]!r} is read; {advice}")
    return titles[0] if titles else str(sheets[0].title)


def _has_a_row_of(sheet: Any, cells: int) -> bool:
    return any(sum(value is not None for value in row) >= cells for row in sheet.values)


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    for number, (cells, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        for cell, source in zip(cells, sources, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type != "str":
                raise InputError(
                    f"cell {source.coordinate} has a formula whose value was never saved; "
                    "open the workbook in a spreadsheet program and save it"
                )
        if (row := Row(number, [_text(cell.value) for cell in cells])).filled:
            yield row


def _text(value: Any) -> str:
    if type(value) in (int, float):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else clean(str(value))
