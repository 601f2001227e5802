"""A result, or its trace, as the text of a file or for the screen."""

from __future__ import annotations

from reference.records.display import brief, text_table
from reference.records.names import Names
from reference.records.result import AnyResult
from reference.records.tables import edge_table, member_table, with_decimals
from verification.documents.blocks import Table
from verification.documents.latex import as_latex_part
from verification.documents.spreadsheet import as_csv, columns_as_csv
from verification.explanations.formulas import cell, trace_rows
from verification.formats.exact_json import dump_json
from verification.formats.results import result_document
from verification.own.results import ModelResult


def answer_text(result: AnyResult, form: str, trace: bool, members: bool) -> str:
    """``form`` is ``".json"``, ``".csv"``, ``".tex"``, or empty for the screen."""
    if form == ".json":
        return dump_json(result_document(result, trace=trace))
    names = Names(
        result.inputs.nodes, result.edges, result.inputs.directed, **({"most": None} if form == ".csv" else {})
    )
    if not form:
        steps = [text_table(trace_rows(result.trace, names))] if trace and result.trace else []
        return "\n".join([str(result), *(["", result.trace.summary(), *steps] if trace else [])]) + "\n"
    if trace:
        header, *rows = trace_rows(result.trace, names)
        return as_csv(header, rows) if form == ".csv" else as_latex_part([Table(header, rows)])
    by_key = result.solution._table() if isinstance(result, ModelResult) and not members else None
    columns = by_key or (member_table if members else edge_table)(result)
    for part in ("key",) if by_key else ("source", "target"):
        columns[part] = list(map(str if form == ".csv" else brief, columns[part]))
    if form == ".csv":
        return columns_as_csv(list(columns := with_decimals(columns)), columns.values())
    return as_latex_part([Table(list(columns), [list(map(cell, row)) for row in zip(*columns.values(), strict=True)])])
