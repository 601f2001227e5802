"""An XML document, as GraphML or as GEXF by its root."""

from __future__ import annotations

from verification.formats.markup.gexf import parse_gexf
from verification.formats.markup.graphml import parse_graphml
from verification.formats.markup.xml_tree import parse_xml
from verification.formats.reading.listing import Listing, Reading


def parse_document(text: str, reading: Reading) -> Listing:
    root = parse_xml(text)
    return (parse_gexf if root.tag == "gexf" else parse_graphml)(root, reading)
