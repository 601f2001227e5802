"""What a document is made of. Its text is plain Unicode, which each form escapes, unless ``markup`` has typeset it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from verification.documents.markup import typeset


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Table:
    """The rows whose numbers are ``marked`` are shown as broken. ``above`` is a second header, over the first.

    A ``compact`` table that is narrow and long is cut into pieces that stand side by side on paper.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    marked: frozenset[int] = frozenset()
    above: Sequence[str] = ()
    compact: bool = False


@dataclass(frozen=True)
class Equations:
    """Displayed formulas. A line has an opening word, its formula, a quantifier and a label; any may be empty."""

    lines: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Picture:
    """``draw`` gives the figure as ``"png"`` or ``"tex"``, when a form first asks for it."""

    caption: str
    draw: Callable[[str], bytes]


@dataclass(frozen=True)
class Folded:
    """A section that HTML shows only on a click, unless it is ``open``. The other forms have it only if it is."""

    title: str
    blocks: Sequence[Block]
    open: bool = False


#: A string is a paragraph.
Block: TypeAlias = str | Heading | Table | Equations | Picture | Folded


def unfolded(blocks: Iterable[Block]) -> Iterator[str | Heading | Table | Equations | Picture]:
    for block in blocks:
        if not isinstance(block, Folded):
            yield block
        elif block.open:
            yield Heading(block.title)
            yield from unfolded(block.blocks)


def typeset_block(block: Block) -> Block:
    """With the markup in all its text taken as markup."""

    def cells(row: Iterable[str]) -> list[str]:
        return list(map(typeset, row))

    match block:
        case Heading():
            return replace(block, text=typeset(block.text))
        case Table():
            return replace(block, header=cells(block.header), rows=list(map(cells, block.rows)))
        case Equations():
            return Equations(list(map(cells, block.lines)))
        case Picture():
            return replace(block, caption=typeset(block.caption))
        case Folded():
            return replace(block, blocks=list(map(typeset_block, block.blocks)))
    return typeset(block)
