"""The manual as a site: ``sphinx-build -W docs build/site``."""

import re
from typing import Any
from xml.etree import ElementTree

from docutils import nodes
from latex2mathml.converter import convert

project = "parapack"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
html_math_renderer = "mathml"
html_show_copyright = False
html_theme_options = {"page_width": "72rem", "body_max_width": "none"}


def _plain_bars(app: object, what: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """In a docstring |T| is a size, and not a substitution."""
    lines[:] = [line if line.lstrip().startswith((">>>", "...")) else line.replace("|", r"\|") for line in lines]


def _mathml(writer: Any, node: nodes.Element) -> None:
    """Browsers typeset MathML themselves, so the site needs no script and no network."""
    markup = convert(node.astext(), display="block" if isinstance(node, nodes.math_block) else "inline")
    ElementTree.fromstring(markup)  # An environment that the converter lacks, such as aligned, leaves a bare "&".
    # Chromium ignores columnalign.
    style = r'style="text-align: \1; text-align: -webkit-\1; padding: 0.3em 0.6em"'
    writer.body.append(re.sub(r'columnalign="(\w+)"', style, markup))
    raise nodes.SkipNode


def setup(app: Any) -> None:
    app.add_html_math_renderer("mathml", (_mathml, None), (_mathml, None))
    app.connect("autodoc-process-docstring", _plain_bars)
