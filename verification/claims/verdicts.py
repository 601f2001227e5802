"""Testing a claim, and saying what came of it."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, replace
from math import ceil
from random import Random
from typing import Any

from reference.records.display import html_table, text_table
from reference.records.graph import Graph, Node, numbered_graph, ordered_edges
from verification.claims.claim import Claim, Growth, Scope
from verification.conjectures.conjecture import Conjecture, Finding, search
from verification.conjectures.trial import Trial, describe
from verification.formats.node_link import dump_node_link, to_document
from verification.problems.registry import find_problem

#: So many counterexamples are shrunk, and the smallest is reported.
CANDIDATES = 3


@dataclass(frozen=True, repr=False)
class Verdict:
    """``measured`` has, for each size, the instance with the greatest count: n, m, the count and the bound."""

    claim: Claim
    printed: Finding | None = None
    repaired: Finding | None = None
    measured: tuple[tuple[int, int, int, float], ...] = ()

    @property
    def name(self) -> str:
        if self.printed is None:
            return "asymptotic"
        return _outcome(self.printed).replace("refuted", "refuted as printed")

    @property
    def as_recorded(self) -> bool:
        return self.name == self.claim.recorded and (self.repaired is None or _outcome(self.repaired) == "held")

    def _lines(self) -> list[str]:
        lines = [self.claim.wording]
        if self.printed is not None and self.printed.counterexample is not None:
            lines.append(f"smallest counterexample found: {describe(self.printed.counterexample)}")
        elif self.printed is not None:
            lines.append(repr(self.printed))
        if self.claim.repair:
            lines += [f"repaired: {self.claim.repair.wording}", f"the repair {self.repaired!r}"]
        return lines

    def _growth(self) -> list[list[str]]:
        if not isinstance(self.claim.printed, Growth):
            return []
        rows = [[str(n), str(m), str(count), f"{bound:.0f}"] for n, m, count, bound in self.measured]
        return [["n", "m", "most counted", self.claim.printed.bound_name], *rows]

    def __repr__(self) -> str:
        on_record = self.claim.recorded + (", with a repair that holds" if self.claim.repair else "")
        surprise = "" if self.as_recorded else f"  NOT AS RECORDED ({on_record})"
        body = [textwrap.fill(line, 106, subsequent_indent="  ") for line in self._lines()]
        body += [text_table(self._growth())] if self.measured else []
        return f"{self.claim.id}: {self.name}{surprise}\n" + textwrap.indent("\n".join(body), "    ")

    def _repr_html_(self) -> str:
        table = html_table([f"{self.claim.id}: {self.name}"], [[line] for line in self._lines()])
        return table + (html_table(self._growth()[0], self._growth()[1:]) if self.measured else "")

    def document(self) -> dict[str, Any]:
        claim = self.claim
        entry: dict[str, Any] = {"id": claim.id, "statement": claim.wording, "verdict": self.name}
        entry |= {
            "as_recorded": self.as_recorded,
            "problem": claim.scope.problem,
            "options": dict(claim.scope.options),
        }
        if self.printed is not None:
            entry |= _counts(self.printed)
        if claim.repair and self.repaired is not None:
            entry["repair"] = {
                "statement": claim.repair.wording,
                "verdict": _outcome(self.repaired),
                **_counts(self.repaired),
            }
        if isinstance(claim.printed, Growth):
            entry["bound"] = claim.printed.bound_name
            entry["measured"] = [dict(zip(("n", "m", "count", "bound"), row, strict=True)) for row in self.measured]
        return entry


def _outcome(finding: Finding) -> str:
    return "refuted" if finding.counterexample is not None else "held" if finding.met else "untested"


def _counts(finding: Finding) -> dict[str, Any]:
    found = None if finding.counterexample is None else to_document(finding.counterexample)
    return {"tried": finding.tried, "met": finding.met, "tight": finding.tight, "counterexample": found}


def judge(claim: Claim, count: int = 150, seed: int = 0) -> Verdict:
    """Try a claim on its witnesses and on about ``count`` seeded instances, the small ones first."""
    scope = claim.scope
    seeds = range(seed, seed + ceil(count * scope.share / len(scope.sizes)))
    if isinstance(growth := claim.printed, Growth):
        rows = []
        for size in scope.sizes:
            trials = (Trial(scope.problem, _instance(scope, s, size), scope.options) for s in seeds)
            most, trial = max(((growth.count(trial), trial) for trial in trials), key=lambda pair: pair[0])
            rows.append((trial.instance.n, trial.instance.m, most, round(growth.bound(trial), 1)))
        return Verdict(claim, measured=tuple(rows))
    graphs = [*claim.witnesses(), *(_instance(scope, s, size) for size in scope.sizes for s in seeds)]
    repaired = search(claim.repair.conjecture(scope), graphs) if claim.repair else None
    conjecture = growth.conjecture(scope)
    if claim.repair:
        # The thesis admits neither loops nor parallel edges (§2), so a counterexample to it must do without.
        meets, graphs = conjecture.hypothesis, list(map(_simple, graphs))
        conjecture = replace(conjecture, hypothesis=lambda trial: _is_simple(trial.graph) and meets(trial))
    return Verdict(claim, _smallest_failure(conjecture, graphs), repaired)


def _simple(G: Graph) -> Graph:
    first: dict[object, tuple[Node, Node, dict[str, Any]]] = {}
    for (u, v, *_), data in zip(*ordered_edges(G), strict=True):
        if u != v:
            first.setdefault((u, v) if G.is_directed() else frozenset((u, v)), (u, v, data))
    return numbered_graph(G.is_directed(), G.nodes(data=True), first.values(), G.graph)


def _is_simple(G: Graph) -> bool:
    return bool(0 < G.number_of_edges() == _simple(G).number_of_edges())


def _instance(scope: Scope, seed: int, size: int) -> Graph:
    if scope.generator:
        return scope.generator(Random(f"{seed} {size}"))
    family = scope.families[seed % len(scope.families)] if scope.families else None
    return find_problem(scope.problem).seeded(seed, size, family)


def _smallest_failure(conjecture: Conjecture, graphs: list[Graph]) -> Finding:
    remaining = iter(graphs)
    findings = [search(conjecture, remaining)]
    while findings[-1].counterexample is not None and len(findings) < CANDIDATES:
        findings.append(search(conjecture, remaining))  # It goes on after the last counterexample.

    def size(finding: Finding) -> tuple[int, int, int]:
        G = finding.counterexample
        assert G is not None
        return len(G), G.number_of_edges(), len(dump_node_link(G))

    return min((f for f in findings if f.counterexample is not None), key=size, default=findings[0])
