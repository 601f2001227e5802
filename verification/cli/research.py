"""The commands about the algorithms themselves: claims, search and bench."""

from __future__ import annotations

import json
import sys
from pathlib import Path

import click

from verification.cli import inputs
from verification.cli.inputs import FAILED, PASSED, PATH, UNDECIDED, examples


@click.command(epilog=examples("claims", "claims lemma-3.1 algorithm-9-line-6 --json"))
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option("--json", "as_json", is_flag=True, help="Write the verdicts with their counterexamples as JSON.")
@click.option("--count", type=click.IntRange(1), default=150, show_default=True, help="Instances for each claim.")
@inputs.seed_option
@click.option("--list", "only_list", is_flag=True, help="List the claims without testing them.")
def claims(ids: tuple[str, ...], as_json: bool, count: int, seed: int, only_list: bool) -> int:
    """Test the thesis's statements. Exit status 0 means that each verdict is as recorded."""
    from verification.claims.catalogue import find_claims
    from verification.claims.verdicts import judge
    from verification.formats.exact_json import dump_json

    chosen, verdicts = find_claims(ids), []
    for claim in chosen:
        if only_list:
            click.echo(f"{claim.id}: {claim.wording}")
            continue
        verdicts.append(judge(claim, count, seed))
        if not as_json:
            click.echo(verdicts[-1])
    surprises = [verdict.claim.id for verdict in verdicts if not verdict.as_recorded]
    if as_json:
        click.echo(dump_json({"claims": [verdict.document() for verdict in verdicts]}), nl=False)
    elif verdicts:
        ending = f"not as recorded: {', '.join(surprises)}" if surprises else "all as recorded"
        click.echo(f"{len(verdicts)} claims, {ending}")
    return FAILED if surprises else PASSED


@click.command(
    epilog=examples(
        "search conjecture.py --count 500",
        "search conjecture.py --graphs atlas",
        "search conjecture.py --graphs - < cubic.g6",
    )
)
@click.argument("file", type=PATH)
@click.option("--graphs", metavar="SOURCE", help="'atlas', or a file of graph6 lines, or '-'.  [default: seeded]")
@click.option("--count", type=click.IntRange(1), default=200, show_default=True, help="Seeded instances to try.")
@inputs.seed_option
@inputs.size_option
@inputs.family_option
@click.option("-o", "--output", type=PATH, help="Where to save a counterexample.  [default: a new file here]")
def search(
    file: Path, graphs: str | None, count: int, seed: int, size: int, family: str | None, output: Path | None
) -> int:
    """Look for a counterexample to the Conjecture in FILE, shrink it and save it.

    The exit status is 1 if one is found, and 3 if no instance met the hypothesis.
    """
    from verification.conjectures import conjecture as module
    from verification.conjectures.sources import graph6_lines
    from verification.formats.graphs import naming, write_graph
    from verification.formats.text import read_text
    from verification.harness.user_code import load_file

    found = {name: x for name, x in load_file(file).items() if isinstance(x, module.Conjecture)}
    if len(found) != 1:
        raise click.UsageError(f"{file} has to define one Conjecture, but defines {len(found)}")
    ((name, conjecture),) = found.items()
    source = graph6_lines(sys.stdin) if graphs == "-" else graphs
    if graphs not in (None, "-", "atlas"):
        with naming(Path(graphs)):
            source = graph6_lines(read_text(Path(graphs)).split("\n"))
    finding = module.search(conjecture, source, count=count, seed=seed, size=size, family=family)
    click.echo(finding)
    if finding.counterexample is None:
        return PASSED if finding.met else UNDECIDED
    names = (Path(f"{name}-counterexample{f'-{i}' * (i > 1)}.json") for i in range(1, 10**6))
    write_graph(finding.counterexample, output := output or next(path for path in names if not path.exists()))
    click.echo(f"saved as {output}")
    return FAILED


@click.command(epilog=examples("bench", "bench flow-random --max-size 10000"))
@click.argument("workloads", nargs=-1, metavar="[WORKLOAD]...")
@click.option("--max-size", type=click.IntRange(1), help="Leave out larger instances.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True, help="Runs behind each median.")
@click.option(
    "--time-limit", type=click.FloatRange(0), default=60.0, show_default=True, help="For a peer; 0: no peers."
)
@inputs.seed_option
@click.option("--json", "as_json", is_flag=True, help="Write the measurements as JSON.")
def bench(
    workloads: tuple[str, ...],
    max_size: int | None,
    repeats: int,
    time_limit: float,
    seed: int,
    as_json: bool,
) -> int:
    """Time the algorithms beside HiGHS and CBC. All of it takes about twenty minutes.

    The workloads are flow-random, flow-grid, flow-clustered, flow-weighted, matching-value, t-join-packing,
    submodular-flow and verify. The exit status is 1 if values disagree or a certificate is refused, whatever
    the times.
    """
    from dataclasses import asdict

    from verification.bench.measure import measure, measure_harness
    from verification.bench.table import cells, harness_line, table
    from verification.bench.workloads import WORKLOADS

    for name in set(workloads) - {*WORKLOADS, "verify"}:
        raise click.UsageError(f"unknown workload {name!r}; choose from {', '.join(WORKLOADS)}, verify")
    rows = []
    for name in (name for name in WORKLOADS if name in workloads or not workloads):
        for size in (size for size in WORKLOADS[name].sizes if size <= (max_size or size)):
            rows.append(measure(name, size, seed, repeats, time_limit))
            click.echo("; ".join(cells(rows[-1])[:5]), err=True)
    harness = measure_harness(seed) if "verify" in workloads or not workloads else None
    if as_json:
        click.echo(json.dumps({"rows": list(map(asdict, rows)), "verify": harness and asdict(harness)}, indent=1))
    else:
        click.echo("\n\n".join([*([table(rows)] if rows else []), *([harness_line(harness)] if harness else [])]))
    wrong = any(row.agrees is False or row.ours.refusal for row in rows) or (harness and not harness.passed)
    return FAILED if wrong else PASSED
