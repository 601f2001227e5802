"""The sections of an explanation, other than the argument itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from lp_models.core.program import LinearProgram, support
from reference.records.display import brief
from reference.records.names import Names, decimal
from reference.records.numbers import Exact
from reference.records.result import Trace
from reference.records.tables import edge_table
from verification.checkers.command import describe
from verification.checkers.problems import CHECKERS, read_result
from verification.checkers.refusal import RefusalError
from verification.checkers.submodularity import is_assumed
from verification.documents.blocks import Block, Heading, Table
from verification.explanations import flow_proofs, packing_proofs
from verification.explanations.findings import Findings
from verification.explanations.formulas import (
    Symbols,
    amount,
    cell,
    constraint,
    entry,
    key_name,
    linear,
    number,
    trace_rows,
)
from verification.explanations.selection import selected
from verification.explanations.slackness import Slack

_PROOFS: dict[str, Callable[..., Iterator[Block]]] = {
    **dict.fromkeys(("balanced-flow", "max-mean-cut"), flow_proofs.network_proof),
    **dict.fromkeys(("submodular-flow", "min-mean-cut"), flow_proofs.submodular_proof),
    **dict.fromkeys(("min-t-cut", "t-join-packing"), packing_proofs.t_pair_proof),
    "min-t-join": packing_proofs.t_join_proof,
    **dict.fromkeys(("matching-packing-value", "matching-packing"), packing_proofs.priced_proof),
    **dict.fromkeys(("t-join-1-packing", "matching-1-packing"), packing_proofs.priced_proof),
    "balanced-tree-packing": packing_proofs.tree_proof,
    "balanced-matching-packing": packing_proofs.balanced_matching_proof,
}
_WHOSE = {
    "algorithm": "The algorithm's solution and certificate",
    "given": "The given solution and certificate",
    "relaxation": "The algorithm's solution and certificate for the relaxation",
    "LP": "The optima of the two programs",
}


def opening(found: Findings) -> Iterator[Block]:
    result, name = found.result, found.problem.name
    claim = "infeasible" if result.value is None else f"the optimum is {amount(result.value)}"
    yield Heading(f"{name}: {claim}" if found.proved else f"{name}: refused", 1)
    yield f"The problem asks for {CHECKERS[name].MEANING}."
    if found.proved is None:
        refusal = next(check.detail for check in found.audit.checks if check.name == "certificate")
        yield (
            f"The result says that {'it is ' * (result.value is None)}{claim}, but does not prove it. "
            f"The checker found: {refusal}."
        )
    else:
        proviso = f", provided that {found.proved.assumption}" if found.proved.assumption else ""
        yield f"The checker accepts the proof below{proviso}." + f" In short, {result.reason}." * bool(result.reason)
    broken = any(row.is_broken for row in found.rows)
    for check in found.audit.checks:
        if check.verdict != "passed" and check.name != "certificate":
            marked = check.verdict == "failed" and check.name in ("lp-points", "slackness") and broken
            yield f"The check {check.name} failed; section 4 marks the rows." if marked else f"The check {check}."


def instance(found: Findings, names: Names) -> Iterator[Block]:
    reading, graph = found.reading, found.reading.graph
    kind = "arcs" if CHECKERS[found.problem.name].DIRECTED else "edges"
    pairs = {ends if kind == "arcs" else frozenset(ends) for ends in zip(graph.tails, graph.heads, strict=True)}
    parallels = " Parallel ones are told apart by their positions, after #." * (len(pairs) < graph.m)
    yield Heading("1. The instance as it was read")
    yield f"The graph has {graph.n:,} nodes and {graph.m:,} {kind}.{parallels}"
    about = describe(reading)
    if "terminals" in about:
        about["terminals"] = f"{names.node_set(reading.terminals)}; from {about['terminals']}"
    if any(demands := getattr(reading, "demand", ())):
        needy = names.listed(
            [v for v, b in enumerate(demands) if b], lambda v: f"{names.node(v)}: {number(demands[v])}"
        )
        about["demand"] += f"; {needy}"
    if b := getattr(reading, "b", None):
        given = (
            "a callable"
            if callable(b.given)
            else "the sum of the terms " + names.listed(term["kind"] for term in b.given)
        )
        about["b"] = given + (
            "; assumed to be submodular"
            if is_assumed(b)
            else f"; proved {'intersecting ' * reading.intersecting}submodular"
        )
    yield Table(("part", "read as"), list(about.items()))
    try:
        table = {name: column for name, column in edge_table(found.result).items() if name not in ("source", "target")}
        rows = list(zip(*table.values(), strict=True))
    except (IndexError, ValueError):  # A forged solution of the wrong shape.
        table = {"edge": list(range(graph.m)), **{name: list(x) for name, x in found.result.inputs.attributes.items()}}
        rows = list(zip(*table.values(), strict=True))
    answered = len(table) > 1 + len(found.result.inputs.attributes)
    yield f"These are the {kind}, with the answer in the last columns." if answered else f"These are the {kind}."
    header = [name.replace("_", " ") for name in table]
    yield from selected(
        header,
        rows,
        lambda row: [names.edge(row[0]), *(cell(x, entry) for x in row[1:])],
        kind,
        lambda row: row[-1] or not answered,
        "are not in the answer",
    )


def proof(found: Findings, names: Names) -> Iterator[Block]:
    yield Heading("2. The proof" if found.proved else "2. The certificate as it was given")
    try:
        claim = read_result(found.problem.name, found.reading, found.answer)
        yield from _PROOFS[found.problem.name](found.reading, claim, names, found.proved is not None)
    except RefusalError as error:
        yield f"Here the argument breaks: {error.args[1]}."
    if found.proved is None:
        yield "This is no proof of the stated answer. Sections 4 and 5 mark the rows and values that break."


def programs(found: Findings, names: Names) -> Iterator[Block]:
    yield Heading(f"3. The linear programs: {found.twin.name}")
    yield (
        "Numbers in brackets and after § are the thesis's equations and sections. Each row of one program has the name "
        "of the variable that multiplies it in the other."
        + " These are the programs without the condition that the flow is integer."
        * (found.relaxed)
    )
    for side, program in (("primal", found.twin.primal), ("dual", found.twin.dual)):
        used = {row.key for row in found.rows if row.program == side and (row.multiplier or row.is_broken)}
        yield Heading(f"The {side} program", 3)
        yield _objective(program, names)
        yield from selected(
            ("equation", "row", "constraint"),
            list(program.rows.items()),
            lambda item: (item[1].equation, key_name(names, item[0]), constraint(names, item[1])),
            "rows",
            lambda item, used=used: item[0] in used,  # type: ignore[misc]
            "have the multiplier 0",
        )


def _objective(program: LinearProgram, names: Names) -> str:
    costs = ((key, variable.cost) for key, variable in program.variables.items())
    kinds: dict[str | None, dict[str, None]] = {}
    for key, variable in program.variables.items():
        kinds.setdefault(variable.equation, {})[key_name(names, key[:1]).replace("edges", "member")] = None
    signs = [f"{', '.join(found)} {'free' if label is None else f'≥ 0 by {label}'}" for label, found in kinds.items()]
    partly = [kind for kind, family in (("rows", program.more_rows), ("variables", program.more_columns)) if family]
    return (
        f"{program.direction.capitalize()}imise {linear(names, costs)}, which is {program.equation}. "
        f"There are {len(program.variables):,} variables{': ' * bool(signs)}{'; '.join(signs)}."
        + "".join(f" Of its exponentially many {kind}, only those that were needed are listed." for kind in partly)
    )


def slackness(found: Findings, names: Names) -> Iterator[Block]:
    yield Heading("4. Complementary slackness")
    if any(pair.ray for pair in found.pairs):
        yield (
            "A proof of infeasibility is a ray of the dual: multipliers under which the primal rows add up to a "
            "contradiction. There is no primal point, and the dual rows are measured against a right side of 0."
        )
    if not all(pair.ray for pair in found.pairs):
        yield (
            "The slack of a row is the room that it has left. A primal and a dual point are both optimal exactly if no "
            "row is violated and every row with a multiplier other than 0 is tight."
        )
    yield from found.notes

    def cells(row: Slack) -> tuple[str, ...]:
        numbers = ("" if x is None else entry(x) for x in (row.slack, row.multiplier))
        return row.program, row.row.equation, key_name(names, row.key), *numbers, row.verdict

    for pair in found.pairs:
        yield Heading(_WHOSE[pair.name] if pair.twin is found.twin else f"The integer flow in {pair.twin.name}", 3)
        rows = [row for row in found.rows if row.pair == pair.name]
        header = "program", "equation", "row", "slack", "multiplier", "the row is"
        idle = "hold and have no multiplier"
        yield from selected(header, rows, cells, "rows", lambda row: row.multiplier, idle, lambda row: row.is_broken)


def large_sets(names: Symbols) -> Iterator[Block]:
    def cells(item: tuple[tuple[bool, frozenset[int]], str]) -> tuple[str, ...]:
        (of_edges, elements), symbol = item
        return symbol, str(len(elements)), (names.edge_set if of_edges else names.node_set)(elements)

    if names.symbols:
        yield Heading("The large sets in sections 3 and 4", 3)
        yield from selected(("name", "size", "elements"), list(names.symbols.items()), cells, "sets")


def values(found: Findings) -> Iterator[Block]:
    yield Heading("5. The values side by side")
    twin, solver, value = (
        found.twin,
        found.audit.solver.name.replace("cbc", "CBC").replace("highs", "HiGHS"),
        found.compared.value,
    )
    whose = "given value" if found.given and not found.relaxed else "algorithm"
    rows = [(whose, "infeasible" if value is None else number(twin.objective(value)), "")]
    for pair in (pair for pair in found.pairs[:1] if not pair.ray):
        for part, program, point in (("solution", twin.primal, pair.primal), ("certificate", twin.dual, pair.dual)):
            rows += (
                [(f"objective of its {part}", number(program.objective(support(point))), "")]
                if point is not None
                else []
            )
    for side, solution in zip(("primal", "dual"), found.solutions or (), strict=False):
        exact = solution.status if solution.value is None else number(solution.value)
        rows.append(
            (
                f"{side} LP",
                exact,
                _claimed(solution.claimed) + " (rescued)" * (solution.claimed is not None and not solution.agreed),
            )
        )
    optimum = found.solutions and found.solutions[0].value
    marked = frozenset(i for i, row in enumerate(rows) if optimum is not None and row[1] != number(optimum or 0))
    if found.integer_optimum is not None and found.result.value is not None:
        rows += [
            ("integer flow", number(found.result.value), ""),
            ("integer program", number(found.integer_optimum), ""),
        ]
    yield Table(("from", "exact", f"{solver}'s own answer"), rows, marked)
    if value and twin.objective(value) != value:
        yield (
            f"The objective of these programs is {number(twin.objective(value))} where the "
            f"problem's value is {number(value)}."
        )
    checks = found.audit.checks
    yield Table(
        ("check", "verdict"),
        [(c.name, c.verdict) for c in checks],
        frozenset(i for i, c in enumerate(checks) if c.verdict != "passed"),
    )


def _claimed(claimed: Exact | str | None) -> str:
    return "not asked" if claimed is None else claimed if isinstance(claimed, str) else decimal(claimed, 10)


def steps(trace: Trace[Any], names: Names) -> Iterator[Block]:
    if trace.method:
        yield Heading("6. The iterations")
        yield f"The method was {trace.method}, with these counts: {brief({'steps': len(trace), **trace.counts})}."
        header, *rows = trace_rows(trace, names)
        yield from selected(header, rows, tuple, "steps")
