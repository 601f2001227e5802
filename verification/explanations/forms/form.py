"""The general form of a pair of programs. Its labels, and which of its lines apply, come from the programs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lp_models.core.program import Key, LinearProgram
from verification.documents.blocks import Equations
from verification.documents.markup import verbatim
from verification.explanations.findings import Findings
from verification.explanations.notation import Notation

#: The kinds of key whose rows or variables may be too many to list.
_SETS = ("set", "cut", "edges")


class Line(NamedTuple):
    """The rows whose keys begin with ``kind``, as one formula for all that ``over`` ranges over."""

    kind: str
    formula: str
    over: str = ""


class Kinds:
    """The kinds of row and variable that a pair of programs has, and whether its graph has ``loops``."""

    def __init__(self, found: Findings) -> None:
        twin, self.loops = found.twin, any(u == v for u, v, *_ in found.result.edges)
        self._kinds = {key[0] for key in (*twin.primal.rows, *twin.primal.variables)}
        self._kinds.update(_SETS if twin.primal.more_rows or twin.primal.more_columns else ())

    def __contains__(self, kind: str) -> bool:
        return kind in self._kinds

    def __call__(self, kind: str, text: str) -> str:
        """The text, if there is this kind."""
        return text * (kind in self)


@dataclass(frozen=True)
class Form:
    """``symbols`` has the letter of each kind of variable, in either program, and ``sets`` that of a set in a key.

    ``primal`` and ``dual`` are an objective and its lines. ``note`` defines the notation that they use.
    """

    symbols: Mapping[str, str]
    primal: tuple[str, Sequence[Line]]
    dual: tuple[str, Sequence[Line]]
    note: str
    sets: str = "S"

    def variable(self, key: Key, found: Findings, names: Notation) -> str:
        kind, *index = key
        if not index:
            return self.symbols[kind]
        if not isinstance(elements := index[0], frozenset):
            return f"{self.symbols[kind]}({names.node(elements) if kind == 'node' else names.edge(elements)})"
        if kind == "cut" and len(found.reading.terminals) % 2 == 0:  # Both sides of a cut are the same variable.
            sides = elements, frozenset(range(found.reading.graph.n)) - elements
            elements = min(sides, key=lambda side: (not names.has_symbol(side), len(side)))
        return f"{self.symbols[kind]}({names.symbol(self.sets, elements, kind == 'edges')})"

    def displayed(self, found: Findings) -> Equations:
        """The primal program, an empty line, and the dual."""
        kinds, shown = Kinds(found), list[Sequence[str]]()
        for program, (objective, lines) in ((found.twin.primal, self.primal), (found.twin.dual, self.dual)):
            labels = {key[0]: row.equation for key, row in program.rows.items()}
            rows = [
                (f"${line.formula}$", f"$∀ {line.over}$" * bool(line.over), verbatim(labels.get(line.kind, "")))
                for line in lines
                if line.kind in kinds
            ]
            shown += [("",) * 4, (f"{program.direction}imise", f"${objective}$", "", verbatim(program.equation))]
            shown += [("subject to" * (not i), *row) for i, row in enumerate([*rows, *self._signs(program)])]
        return Equations(shown[1:])

    def _signs(self, program: LinearProgram) -> list[tuple[str, str, str]]:
        labels = {key[0]: variable.equation for key, variable in program.variables.items()}
        labels = {kind: "" for kind in _SETS if kind in self.symbols and program.more_columns} | labels
        lines: dict[str, list[str]] = {}
        for kind, label in labels.items():
            if label is not None:  # Only a sign condition with a number in the thesis has a label worth showing.
                lines.setdefault(label * label.startswith("("), []).append(self.symbols[kind])
        return [(f"${', '.join(sorted(signed))} ≥ 0$", "", verbatim(label)) for label, signed in lines.items()]
