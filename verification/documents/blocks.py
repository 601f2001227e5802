"""What a document is made of. All text is plain Unicode; each form escapes it, so a name is never markup."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Table:
    """The rows whose numbers are ``marked`` are shown as broken."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    marked: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Picture:
    """``draw`` gives the figure as ``"png"`` or ``"tex"``, when a form first asks for it."""

    caption: str
    draw: Callable[[str], bytes]


#: A string is a paragraph.
Block: TypeAlias = str | Heading | Table | Picture
