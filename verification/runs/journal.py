"""The finished instances of an unfinished run, one JSON line each, so that the run can resume."""

from __future__ import annotations

import hashlib
import inspect
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path

import cloudpickle

from reference.records.errors import InputError
from verification.audit.checks import Check
from verification.formats.node_link import dump_node_link
from verification.runs.cases import Case, Outcome
from verification.runs.workers import Settings


class Journal:
    """Its name is a hash of the cases, the solver and the code, so no run takes over another's verdicts."""

    def __init__(self, folder: Path, cases: Sequence[Case], settings: Settings) -> None:
        digest = hashlib.sha256()
        for part in _identity(cases, settings):
            digest.update(hashlib.sha256(part).digest())
        self.path = folder / f"journal-{digest.hexdigest()[:16]}.jsonl"

    def finished(self) -> dict[int, Outcome]:
        """The outcomes on record. Undecided ones get another try, and a line cut off by a kill is skipped."""
        outcomes = {}
        for line in self.path.read_bytes().splitlines() if self.path.exists() else ():
            with suppress(ValueError, TypeError):
                number, problem, label, checks, *times = json.loads(line)
                outcomes[number] = Outcome(problem, label, tuple(Check(*check) for check in checks), *times)
        return {number: outcome for number, outcome in outcomes.items() if not outcome.having("undecided")}

    def add(self, number: int, outcome: Outcome) -> None:
        with self.path.open("a", encoding="ascii") as file:
            # The line break comes first, to part this record from one that was cut off.
            file.write(("\n" if file.tell() else "") + json.dumps([number, *astuple(outcome)]))

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)


def _identity(cases: Sequence[Case], settings: Settings) -> Iterator[bytes]:
    yield settings.solver.encode()
    for package in ("reference", "lp_models", "verification"):
        yield from (file.read_bytes() for file in sorted((Path(__file__).parents[2] / package).rglob("*.py")))
    if settings.algorithm is not None:
        yield cloudpickle.dumps(settings.algorithm)
        with suppress(OSError, TypeError):
            yield inspect.getsource(inspect.getmodule(settings.algorithm) or settings.algorithm).encode()
    for case in cases:
        yield repr((case.problem, case.label, case.options, case.recorded)).encode()
        try:
            yield (repr(case.source) if isinstance(case.source, tuple) else dump_node_link(case.source)).encode()
        except InputError:  # A graph with a plain callable has no file form.
            yield cloudpickle.dumps(case.source)
