"""From a file or a text to its trees."""

import os
import re
from importlib import import_module
from pathlib import Path

from engine.runtime.control import Control
from mastgui.formats.io.file_text import FileText, pasted_text, read_file_text
from mastgui.formats.io.sniff import Family, family
from mastgui.formats.tree_file import TreeFile

_READERS: dict[Family, str] = {
    "newick": "newick.reader",
    "nexus": "nexus.reader",
    "tnt": "tnt",
    "xml": "xml.reader",
    "json": "json.reader",
}
"""The module whose `read` gives a format's name and trees. Only those in use are imported."""


def read_trees(path: str | os.PathLike[str], control: Control | None = None) -> TreeFile:
    """The trees of a file in any format, packed or not. Raises `InputError` if it has none."""
    control = control or Control()
    control.begin(f"Reading {Path(path).name}")
    return _trees_of(read_file_text(path, control), Path(path), control)


def parse_trees(text: str, title: str = "Pasted tree", control: Control | None = None) -> TreeFile:
    """As `read_trees`, for a text that messages call `title`."""
    control = control or Control()
    control.begin(f"Reading {title}")
    return _trees_of(pasted_text(text, title), None, control)


def _trees_of(source: FileText, path: Path | None, control: Control) -> TreeFile:
    if not re.search(rb"\S", source.data):
        raise source.error("the file is empty" if path else "the text is empty")
    reader = import_module(f"mastgui.formats.{_READERS[family(source.data)]}")
    format, trees = reader.read(source, control)
    file = TreeFile(trees, format, source.title, path)
    if format in ("newick", "paml", "nexus", "tnt"):
        file.text = source.data
    file._open(source.notices, control)
    return file
