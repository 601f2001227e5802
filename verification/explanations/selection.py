"""A long table shows the rows that carry the proof, and counts the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from verification.documents.blocks import Block, Table

Item = TypeVar("Item")

#: A table of up to so many rows is shown whole.
MOST_ROWS = 40


def selected(
    header: Sequence[str],
    items: Sequence[Item],
    cells: Callable[[Item], Sequence[str]],
    what: str,
    carries: Callable[[Item], object] = lambda _: True,
    idle: str = "",
    broken: Callable[[Item], object] = lambda _: False,
) -> list[Block]:
    """Broken rows come before all others. ``what`` names the items, and ``idle`` says why some carry nothing."""
    shown, notes = list(items), []
    if len(items) > MOST_ROWS:
        wanted = [item for item in items if broken(item)] + [
            item for item in items if carries(item) and not broken(item)
        ]
        shown = wanted[:MOST_ROWS]
        notes += [f"{len(wanted) - len(shown):,} more are like these"] * (len(wanted) > len(shown))
        notes += [f"{len(items) - len(wanted):,} {idle}"] * (len(items) > len(wanted))
    marked = frozenset(i for i, item in enumerate(shown) if broken(item))
    table: list[Block] = [Table(header, list(map(cells, shown)), marked)] if shown else []
    return table + [f"Shown are {len(shown)} of the {len(items):,} {what}; {', and '.join(notes)}."] * bool(notes)
