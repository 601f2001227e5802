"""Checkers, the harness, generators, file formats and figures. Names load on first use, to start fast."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verification.api import check, generate, plot, solve
    from verification.checkers.refusal import CertificateError
    from verification.conjectures.conjecture import Conjecture, Finding, search
    from verification.conjectures.strategies import instances
    from verification.formats.graphs import read_graph, write_graph
    from verification.formats.text import FileWarning
    from verification.harness.report import Report
    from verification.harness.runs import assert_verified, sweep, verify

__all__ = [
    "CertificateError",
    "Conjecture",
    "FileWarning",
    "Finding",
    "Report",
    "assert_verified",
    "check",
    "generate",
    "instances",
    "plot",
    "read_graph",
    "search",
    "solve",
    "sweep",
    "verify",
    "write_graph",
]

_HOMES = {
    "api": ("check", "generate", "plot", "solve"),
    "checkers.refusal": ("CertificateError",),
    "formats.graphs": ("read_graph", "write_graph"),
    "formats.text": ("FileWarning",),
    "harness.report": ("Report",),
    "harness.runs": ("assert_verified", "sweep", "verify"),
    "conjectures.conjecture": ("Conjecture", "Finding", "search"),
    "conjectures.strategies": ("instances",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
