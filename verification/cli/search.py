"""The search command."""

from __future__ import annotations

import sys
from pathlib import Path

import click

from verification.cli import inputs
from verification.cli.inputs import FAILED, PASSED, PATH, UNDECIDED, examples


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
    from verification.runs.user_code import load_file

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
