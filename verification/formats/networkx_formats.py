"""The former home of :func:`parse_graph6`."""

from verification.formats.lines.graph6 import parse_graph6

__all__ = ["parse_graph6"]
