"""TNT's `tread` commands: trees parted by `*`, with blanks where Newick has commas."""

import re
from collections.abc import Iterator

import numpy as np

from engine.runtime.control import Control
from mastgui.common.text import one_line
from mastgui.formats.io.file_text import FileText
from mastgui.formats.newick.splitter import CUT_OFF
from mastgui.formats.newick.text_trees import TextTrees, report_cut_off
from mastgui.formats.newick.tree import Dialect

_COMMAND = rb"(?:\A|(?<=[\r\n;]))[ \t]*+%s\b\s*+(?:'[^\r\n;]*'(?=[ \t]*[\r\n])|'[^']*+')?"
_TREAD = re.compile(_COMMAND % b"tread" + rb"([^;]*+)", re.IGNORECASE)
_XREAD = re.compile(_COMMAND % b"xread" + rb"\s*\d+\s+(\d+)([^;]*+)", re.IGNORECASE)
_TREE = re.compile(rb"[^\s*][^*]*+")
_TOKEN = re.compile(rb"(\s*+)(?:([()])|(=[^\s()]*+|,)|([^\s(),=]++)|\Z)")
_SUPPORT_TAG = re.compile(rb"=\[?(-?[\d.]+(?:/[\d.]+)*)\]?")


def read(source: FileText, control: Control) -> tuple[str, TextTrees]:
    """Rewrite the trees as Newick on the same lines, so that messages give the right line."""
    newick = FileText(source.title, bytearray(), notices=source.notices)
    spans = []
    done = 0
    for start, stop in _tree_spans(source.data):
        control.check()
        newick.data += re.sub(rb"[^\r\n]+", b" ", source.data[done:start])
        body = len(newick.data)
        newick.data += _as_newick(source.data[start:stop])
        spans.append((body, body, len(newick.data)))
        done = stop
    if not spans:
        raise source.error("this TNT file has no `tread` command with a tree in it")
    if done == len(source.data) and newick.data.count(b"(", body) > newick.data.count(b")", body):
        report_cut_off(newick, np.array([(CUT_OFF, *spans.pop())]), bool(spans))
    names = _matrix_names(source)
    if not names and not re.search(rb"[^\d\s(),']", newick.data[: spans[0][2]]):
        source.notice("the leaves are numbers; to get names, save the trees after TNT's `taxname=`")
    return "tnt", TextTrees(newick, np.array(spans), [Dialect(names)])


def _tree_spans(data: bytes | bytearray) -> Iterator[tuple[int, int]]:
    commands = [command.span(1) for command in _TREAD.finditer(data)]
    if not commands and data[:1000].lstrip().startswith(b"("):  # Trees without their command.
        commands = [(0, data.find(b";") if b";" in data else len(data))]
    for start, stop in commands:
        for tree in _TREE.finditer(data, start, stop):
            yield tree.span()


def _as_newick(tree: bytes | bytearray) -> bytearray:
    out = bytearray()
    last = b"("
    for token in _TOKEN.finditer(tree):
        blanks, bracket, tag, name = token.groups()
        if tag and last == b")" and (support := _SUPPORT_TAG.fullmatch(tag)):
            out += support[1]
        elif last != b"(" and (name or bracket == b"("):
            out += b","
        out += blanks
        if name:
            out += b"'" + name.replace(b"'", b"''") + b"'"
        out += bracket or b""
        last = bracket or name or last
    return out


def _matrix_names(source: FileText) -> dict[str, str]:
    """The taxa of an `xread` matrix in the same file, which TNT numbers from 0."""
    matrix = _XREAD.search(source.data)
    if not matrix:
        return {}
    rows = (line.split(None, 1) for line in source.text(*matrix.span(2)).splitlines())
    names = dict.fromkeys(row[0] for row in rows if len(row) == 2 and not row[0].startswith("&"))
    if str(len(names)).encode() != matrix[1]:
        return {}
    return {
        str(index): one_line(name) for index, name in enumerate(names) if str(index) not in names
    }
