"""From a file or a text to its trees."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from engine.control import Control
from mastgui.formats import json_trees, newick, nexus, tnt, xml_trees
from mastgui.formats.sniff import Family, family
from mastgui.formats.source import Source, read_source, text_source
from mastgui.formats.tree_file import TreeFile, Trees

_READERS: dict[Family, Callable[[Source, Control], tuple[str, Trees]]] = {
    "newick": newick.read,
    "nexus": nexus.read,
    "tnt": tnt.read,
    "xml": xml_trees.read,
    "json": json_trees.read,
}


def read_trees(path: str | os.PathLike[str], control: Control | None = None) -> TreeFile:
    """The trees of a file in any format, packed or not. Raises `InputError` if it has none."""
    control = control or Control()
    control.begin(f"Reading {Path(path).name}")
    return _trees_of(read_source(path, control), Path(path), control)


def parse_trees(text: str, title: str = "Pasted tree", control: Control | None = None) -> TreeFile:
    """As `read_trees`, for a text that messages call `title`."""
    control = control or Control()
    control.begin(f"Reading {title}")
    return _trees_of(text_source(text, title), None, control)


def _trees_of(source: Source, path: Path | None, control: Control) -> TreeFile:
    if not re.search(rb"\S", source.data):
        raise source.error("the file is empty" if path else "the text is empty")
    format, trees = _READERS[family(source.data)](source, control)
    file = TreeFile(trees, format, source.title, path)
    file._open(source.notices, control)
    return file
