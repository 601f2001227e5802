"""A document as HTML that needs no network and runs no script."""

from __future__ import annotations

import base64
from collections.abc import Iterable, Sequence
from html import escape

from verification.documents.blocks import Block, Heading, Picture, Table

_STYLE = """
.parapack { max-width: 64rem; line-height: 1.45; overflow-wrap: break-word; }
.parapack .scroll { overflow-x: auto; margin: 0.8rem 0; }
.parapack table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.92em; margin-left: 0; }
.parapack th, .parapack td { text-align: left; vertical-align: top; padding: 0.2rem 0.9rem 0.2rem 0.3rem; }
.parapack th { border-bottom: 2px solid #8888; }
.parapack td { border-bottom: 1px solid #8883; }
.parapack td.long { overflow-wrap: anywhere; min-width: 11rem; }
.parapack td.short { white-space: nowrap; }
.parapack tr.broken td { background: #d55e0033; font-weight: bold; }
.parapack figure { margin: 1rem 0; }
.parapack img { max-width: min(100%, 46rem); }
"""


def as_html_fragment(blocks: Iterable[Block]) -> str:
    """The classes keep Jupyter from reading a dollar sign in a name as mathematics."""
    body = "\n".join(map(_block, blocks))
    return f'<style>{_STYLE}</style>\n<div class="parapack tex2jax_ignore mathjax_ignore">\n{body}\n</div>'


def as_html(blocks: Sequence[Block]) -> str:
    title = next((block.text for block in blocks if isinstance(block, Heading)), "")
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=device-width, initial-scale=1">\n<title>{escape(title)}</title>\n'
        "<style>body { font-family: system-ui, sans-serif; margin: 1rem auto; padding: 0 1rem; "
        "max-width: 64rem; }</style>\n"
        f"</head>\n<body>\n{as_html_fragment(blocks)}\n</body>\n</html>\n"
    )


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level}>{escape(block.text)}</h{block.level}>"
    if isinstance(block, Picture):
        source, caption = base64.b64encode(block.draw("png")).decode(), escape(block.caption)
        return (
            f'<figure><img src="data:image/png;base64,{source}" alt="{caption}"><figcaption>'
            f"{caption}</figcaption></figure>"
        )
    if isinstance(block, Table):
        rows = ["<tr>" + "".join(f"<th>{escape(cell)}</th>" for cell in block.header) + "</tr>"]
        for i, row in enumerate(block.rows):
            cells = "".join(f'<td class="{"long" if len(cell) > 24 else "short"}">{escape(cell)}</td>' for cell in row)
            rows.append(f'<tr class="broken">{cells}</tr>' if i in block.marked else f"<tr>{cells}</tr>")
        return '<div class="scroll"><table>\n' + "\n".join(rows) + "\n</table></div>"
    return f"<p>{escape(block)}</p>"
