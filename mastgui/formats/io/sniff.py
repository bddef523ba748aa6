"""Telling what a file is from its start."""

import os
import re
from typing import Literal

from mastgui.common import InputError
from mastgui.common.streams import can_reread
from mastgui.formats.io.file_text import HEAD_BYTES, read_file_text
from mastgui.formats.io.foreign import text_kind
from mastgui.formats.tables.delimited import looks_like_table
from mastgui.formats.tables.workbook import is_workbook

SAVED_FORMAT = "mastgui comparison"
"""The `format` of a saved comparison."""

_LINE = rb"(?:\A|(?<=[\r\n]))[ \t]*+"
_NEXUS = re.compile(_LINE + rb"(?:#nexus|begin\s++(?:trees|taxa|data)\s*+;)", re.IGNORECASE)
_TNT = re.compile(rb"(?:\A|(?<=[\r\n;]))[ \t]*+[tx]read(?:\s++['(\d]|')", re.IGNORECASE)
# TNT's trees without their command: a subtree follows a sibling, and there is no comma.
_BARE_TNT = re.compile(rb"""\s*+\((?=[^,:;]*?[^\s(]\s*+\()[^,:;\['"]*+(?:;|\Z)""")
_XML = re.compile(rb"\s*+<[?!A-Za-z]")
_JSON = re.compile(rb"""\s*+(?:\[\s*+)?\{\s*+["}]""")
_SAVED = re.compile(rb'"format"\s*:\s*"%s"' % SAVED_FORMAT.encode())
_TREE_LINE = re.compile(
    _LINE + rb"""(?>(?:\[[^\]\r\n]*+\]\s*+)*)"?\(|\(\(|\):[\d.]|\)[^\s,;()]*+;(?![^\s"])"""
    rb"|\A[^,;\t]*+;\s*+\Z"  # A lone leaf.
)

Family = Literal["newick", "nexus", "tnt", "xml", "json"]


def family(data: bytes | bytearray) -> Family:
    """Which reader to use. Newick has no signature, so it is what remains."""
    head = data[:HEAD_BYTES]
    if _XML.match(head):
        return "xml"
    if _JSON.match(head):
        return "json"
    if nexus_start(head) is not None:
        return "nexus"
    if _TNT.search(head) or (b"," not in head and _BARE_TNT.match(head)):
        return "tnt"
    return "newick"


def nexus_start(data: bytes | bytearray) -> int | None:
    match = _NEXUS.search(data, 0, HEAD_BYTES)
    return match.start() if match else None


def file_kind(path: str | os.PathLike[str]) -> Literal["trees", "names", "saved"]:
    """What to open a file as. Whatever is unclear is "trees", whose reader explains the fault.

    "names" is any table.
    """
    if not can_reread(path):
        return "trees"
    if is_workbook(path):
        return "names"
    try:
        source = read_file_text(path, head_only=True)
    except InputError:
        return "trees"
    found = family(source.data)
    if found == "json" and (_SAVED.search(source.data) or os.fspath(path).endswith(".mast")):
        return "saved"
    if found != "newick" or _TREE_LINE.search(source.data) or text_kind(source.text()):
        return "trees"
    is_table = os.fspath(path).lower().endswith((".csv", ".tsv")) or looks_like_table(source.text())
    return "names" if is_table else "trees"
