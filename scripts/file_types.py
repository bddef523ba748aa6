"""The kinds of file that a desktop offers to mastgui. Linux's list serves every system."""

from collections import namedtuple
from pathlib import Path
from xml.etree import ElementTree

FileType = namedtuple("FileType", ["title", "suffixes", "own"])
"""Only for its `own` type does mastgui become the default program."""


def file_types():
    listing = ElementTree.parse(Path(__file__).resolve().parents[1] / "resources/file-types.xml")
    return [
        FileType(
            kind.findtext("{*}comment"),
            [glob.get("pattern").removeprefix("*.") for glob in kind.iterfind("{*}glob")],
            "mastgui" in kind.get("type"),
        )
        for kind in listing.getroot()
    ]
