"""NeXML and PhyloXML, told apart by their root element."""

import re

from engine.runtime.control import Control
from mastgui.formats.io.file_text import FileText
from mastgui.formats.io.foreign import XML_ROOTS
from mastgui.formats.tree_file import ParsedTrees
from mastgui.formats.xml.events import XmlWalk
from mastgui.formats.xml.nexml import NexmlReader
from mastgui.formats.xml.phyloxml import PhyloxmlReader

_HTML = re.compile(rb"\s*+<(?:!doctype\s+)?html", re.IGNORECASE)


def read(source: FileText, control: Control) -> tuple[str, ParsedTrees]:
    if _HTML.match(source.data):  # It is rarely well-formed enough to reach its root element.
        raise source.error(f"this is {XML_ROOTS['html']}")
    readers: list[NexmlReader | PhyloxmlReader] = []

    def choose(root: str, line: int) -> NexmlReader | PhyloxmlReader:
        if root in XML_ROOTS:
            raise source.error(f"this is {XML_ROOTS[root]}", line)
        # Other formats, such as recPhyloXML, wrap PhyloXML's trees in a root of their own.
        readers.append((NexmlReader if root == "nexml" else PhyloxmlReader)(source, control))
        return readers[0]

    XmlWalk(source, choose).run(control)
    if not readers[0].trees:
        raise source.error("this XML file holds no NeXML or PhyloXML tree")
    return readers[0].format, ParsedTrees(readers[0].trees)
