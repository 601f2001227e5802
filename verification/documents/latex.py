"""A document as LaTeX that pdflatex compiles, with the packages of a basic installation and TikZ."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from verification.documents.blocks import Block, Heading, Picture, Table

_TEXT = {
    "\\": r"\textbackslash{}", "{": r"\{", "}": r"\}", "$": r"\$", "&": r"\&", "#": r"\#", "%": r"\%", "_": r"\_",
    "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}", ">": r"\textgreater{}",
    "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", '"': r"\texttt{\char34}", "`": r"\textasciigrave{}",
    "-": "-{}", "–": "--{}", "—": "---{}", "…": r"\dots{}", "§": r"\S{}", "‘": "`{}", "’": "'{}", "“": "``", "”": "''",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}",
    "Œ": r"\OE{}", "ı": r"\i{}", "\N{NO-BREAK SPACE}": "~",
}  # fmt: skip
_MATH = {
    "−": "-", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "≠": r"\ne", "→": r"\to", "·": r"\cdot", "×": r"\times",
    "∪": r"\cup", "∩": r"\cap", "∅": r"\emptyset", "∈": r"\in", "⊆": r"\subseteq", "⊂": r"\subset", "∞": r"\infty",
    "⌈": r"\lceil", "⌉": r"\rceil", "⌊": r"\lfloor", "⌋": r"\rfloor", "′": "{}'", "±": r"\pm", "Σ": r"\Sigma",
    "Δ": r"\Delta", "Φ": r"\Phi", "Θ": r"\Theta", "Ω": r"\Omega",
    "λ": r"\lambda", "≡": r"\equiv", "∖": r"\setminus", "√": r"\surd",
    **{letter: "\\" + unicodedata.name(letter).split()[-1].lower() for letter in "αβγδεζηθκμνξπρστφχψω"},
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)

#: Characters that fit into one line of a table, in the small font.
_LINE = 105

_PREAMBLE = r"""\documentclass{article}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage[margin=2cm]{geometry}
\usepackage{array,longtable,tikz}
\pagestyle{%s}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}
"""


def escaped(text: str) -> str:
    """Any text as text. A character that pdflatex has no glyph for is written as its code point.

    >>> print(escaped("50%_$x ≤ Győr"))
    50\\%\\_\\$x \\ensuremath{\\le} Gy\\H{o}r
    """
    # A long word, such as a fraction of a hundred digits, may break after every tenth character.
    words = re.split(r"(\S{25,})", unicodedata.normalize("NFC", text))
    pieces = ([word[i : i + 10] for i in range(0, len(word), 10)] if n % 2 else [word] for n, word in enumerate(words))
    return "".join(r"\allowbreak{}".join("".join(map(_character, piece)) for piece in word) for word in pieces)


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if " " <= character <= "~":
        return character
    kind, *_ = unicodedata.decomposition(character).split() or [""]
    if kind in ("<super>", "<sub>"):
        return rf"\text{kind[1:-1]}script{{{escaped(unicodedata.normalize('NFKC', character))}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return r"\llap{\={\ }}" if character == "\N{COMBINING MACRON}" else f"{{[}}U+{ord(character):04X}{{]}}"


def as_latex(blocks: Iterable[Block]) -> str:
    return _PREAMBLE % "plain" + "\\begin{document}\n\\raggedright\n\n" + _body(blocks) + "\n\\end{document}\n"


def as_latex_part(blocks: Iterable[Block]) -> str:
    return usable_alone(_body(blocks))


def usable_alone(body: str) -> str:
    """For ``\\input`` in a paper. Where no document has begun, the file begins one, so it also compiles alone."""
    return (
        "% Use \\input in a paper that loads array, longtable and tikz, or compile this file alone.\n"
        "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\parapackend{}\\else\n"
        + _PREAMBLE % "empty"
        + "\\def\\parapackend{\\end{document}}\\begin{document}\\fi\n"
        + f"{body}\n\\parapackend\n"
    )


def _body(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"\\{'sub' * (block.level - 1)}section*{{{escaped(block.text)}}}"
    if isinstance(block, Picture):
        return (
            f"\\begin{{center}}\n{block.draw('tex').decode()}\n\n\\nopagebreak "
            f"{escaped(block.caption)}\n\\end{{center}}"
        )
    return _table(block) if isinstance(block, Table) else escaped(block)


def _table(table: Table) -> str:
    """Columns have fixed widths, so that one run of LaTeX aligns them. Where the line is short, the widest wrap."""
    widths = [max(map(len, column)) + 4 for column in zip(table.header, *table.rows, strict=True)]
    cap = next((cap for cap in range(_LINE, 0, -1) if sum(min(width, cap) for width in widths) <= _LINE), 1)
    shares = (min(width, cap) / _LINE for width in widths)
    columns = "".join(rf">{{\raggedright\arraybackslash}}p{{\dimexpr{x:.3f}\linewidth-9pt}}" for x in shares)

    def line(cells: Iterable[str], bold: bool) -> str:
        return " & ".join(rf"\textbf{{{escaped(cell)}}}" if bold else escaped(cell) for cell in cells) + r" \\"

    rows = [line(row, i in table.marked) for i, row in enumerate(table.rows)]
    start = r"{\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}"
    start += rf"\begin{{longtable}}[l]{{{columns}}}"
    return "\n".join(
        [start, r"\hline", line(table.header, False), r"\hline\endhead", *rows, r"\hline", r"\end{longtable}}"]
    )
