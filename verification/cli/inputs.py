"""The arguments and flags that several commands share, and how they become an instance."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from verification.problems.registry import PROBLEMS

if TYPE_CHECKING:
    from reference.records.graph import Graph
    from verification.interface.problem import Problem

PASSED, FAILED, BAD_INPUT, UNDECIDED = range(4)

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path)
PROBLEM = click.Choice(list(PROBLEMS))
problem_argument = click.argument("problem", type=PROBLEM, metavar="PROBLEM")
solver_option = click.option(
    "--solver", type=click.Choice(["cbc", "highs"]), default="cbc", show_default=True, help="The LP solver."
)
seed_option = click.option("--seed", type=int, default=0, show_default=True, help="The first seed.")
size_option = click.option(
    "--size", type=click.IntRange(2, 10_000), default=7, show_default=True, help="About how many nodes."
)
family_option = click.option("--family", help="One family of instances.  [default: each in turn]")

_NAMES = ("demand", "weight", "capacity", "cost")
_READING = ("nodes", "matrix", "absolute", "encoding", "decimal")
_FLAGS = [
    *(click.option(f"--{name}", metavar="NAME", help=f"The attribute to use as {name}, or 'none'.") for name in _NAMES),
    click.option("--terminals", metavar="T", help="a,b,c,d, or 'all', or 'odd' for the nodes of odd degree."),
    click.option("--y", metavar="Y", help="The parameter of max-mean-cut and min-mean-cut, such as 3/2."),
    click.option("--integer", is_flag=True, help="Ask for an integer submodular flow."),
    click.option("--nodes", type=PATH, help="A CSV table of node attributes."),
    click.option("--matrix", is_flag=True, help="The CSV file is a dense matrix."),
    click.option("--absolute", is_flag=True, help="Take the absolute values of a matrix's entries."),
    click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1250."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in a table."),
]


def instance_flags(command: Command) -> Command:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def examples(*lines: str) -> str:
    """The end of a command's help."""
    return "\b\nExample:\n" + "\n".join(f"  parapack {line}" for line in lines)


def given(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None and value is not False}


def load(name: str, file: Path, flags: dict[str, Any]) -> tuple[Problem, Graph, dict[str, Any]]:
    """The problem, the graph in a file, and the options that the flags stand for."""
    from verification.formats.graphs import read_graph
    from verification.problems.registry import find_problem

    problem, options = find_problem(name), given(flags)
    reading = {flag: options.pop(flag) for flag in _READING if flag in options}
    problem.require_options(options)
    G = read_graph(file, directed=problem.directed, **reading)
    for option in options.keys() & _NAMES:
        records = (data for *_, data in (G.nodes(data=True) if option == "demand" else G.edges(data=True)))
        options[option] = _attribute(options[option], records)
    if "terminals" in options:
        options["terminals"] = _terminals(options["terminals"], G)
    return problem, G, options


def _attribute(name: str, records: Iterable[dict[str, Any]]) -> str | None:
    """A table's column may be named as its header spells it."""
    from verification.formats.table import clean, heading

    if name.lower() == "none":
        return None
    present = {key for data in records for key in data}
    return heading(clean(name)) if name not in present and heading(clean(name)) in present else name


def _terminals(text: str, G: Graph) -> str | list[Any]:
    """A name that is no node is passed on, for the problem to refuse."""
    from reference.records.errors import InputError
    from verification.formats.table import clean

    if text in ("all", "odd"):
        return text
    named: dict[str, list[Any]] = {}
    for node in G:
        named.setdefault(clean(str(node)), []).append(node)
    names = [clean(name) for row in csv.reader(text.splitlines(), skipinitialspace=True) for name in row]
    for name in names:
        if len(named.get(name, ())) > 1:
            raise InputError(f"the terminal {name!r} could be any of the nodes {named[name]}")
    return [named.get(name, [name])[0] for name in names]


def emit(text: str, output: Path | None) -> None:
    """To a file, whole or not at all, or to standard output."""
    from verification.formats.text import write_whole

    if output is None:
        click.echo(text, nl=False)
    else:
        write_whole(output, text)
