"""A document for the terminal, and as Markdown."""

from __future__ import annotations

import base64
import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from verification.documents.blocks import Block, Heading, Picture, Table

WIDTH = 110


def as_text(blocks: Iterable[Block]) -> str:
    """Without the figures. No number is ever broken."""
    parts = []
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{block.text}\n{'=-~'[block.level - 1] * min(len(block.text), WIDTH)}")
        elif isinstance(block, Table):
            parts.append(_text_table(block))
        elif isinstance(block, str):
            parts.append("\n".join(_wrapped(block, WIDTH)))
    return "\n\n".join(parts) + "\n"


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False) or [""]


def _text_table(table: Table) -> str:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) or 1 for column in zip(*rows, strict=True)]
    while sum(widths) + 2 * len(widths) > WIDTH and max(widths) > 24:
        widths[widths.index(max(widths))] = max(24, max(widths) * 19 // 20)
    lines = []
    for i, row in enumerate(rows, -1):
        for cells in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            lines.append(("! " if i in table.marked else "  ") + "  ".join(map(str.ljust, cells, widths)).rstrip())
    return "\n".join(lines)


def as_markdown(blocks: Iterable[Block]) -> str:
    """One file: a figure is embedded at its end."""
    parts, images = [], list[str]()
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(f"{'#' * block.level} {_escaped(block.text)}")
        elif isinstance(block, Table):
            body = [_markdown_row(row, i in block.marked) for i, row in enumerate(block.rows)]
            parts.append("\n".join([_markdown_row(block.header, False), "|" + "---|" * len(block.header), *body]))
        elif isinstance(block, Picture):
            parts += [f"![{_escaped(block.caption)}][figure-{len(images)}]", _escaped(block.caption)]
            images.append(
                f"[figure-{len(images)}]: data:image/png;base64,{base64.b64encode(block.draw('png')).decode()}"
            )
        else:
            parts.append(_escaped(block))
    return "\n\n".join([*parts, *images]) + "\n"


def _markdown_row(cells: Sequence[str], bold: bool) -> str:
    return "| " + " | ".join(f"**{_escaped(cell)}**" if bold and cell else _escaped(cell) for cell in cells) + " |"


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]|$#~])", r"\\\1", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
