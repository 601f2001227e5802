"""The manual as a site: ``sphinx-build -W docs build/site``."""

from typing import Any

project = "parapack"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
html_show_copyright = False
html_theme_options = {"page_width": "90rem", "body_max_width": "none"}


def _plain_bars(app: object, what: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """In a docstring |T| is a size, and not a substitution."""
    lines[:] = [line if line.lstrip().startswith((">>>", "...")) else line.replace("|", r"\|") for line in lines]


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", _plain_bars)
