"""Two-column tables that link names, as spreadsheets save them."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from engine.runtime.control import Control
from mastgui.common.text import one_line
from mastgui.formats.io.file_text import HEAD_BYTES, FileText, read_file_text

_DELIMITERS = {"\t": "a tab", ",": "a comma", ";": "a semicolon", "|": "a bar", " ": "a space"}
_DECLARED = re.compile(r'\s*"?sep=(.)"?[ \t]*[\r\n]', re.IGNORECASE)
_TREES = re.compile(r"\s*+(?:#nexus|(?:\[&.\]\s*+)?\((?:\(|[^)]*,))", re.IGNORECASE)
_GARBLED = re.compile(r"[^\0-\x7f]{4}|[‚ƒ„ˆ‰‹\ufffd]")
_SAMPLE_ROWS = 200
Row = tuple[int, list[str]]
"""A line number and the cells."""


def read_name_table(
    path: str | os.PathLike[str], control: Control | None = None
) -> tuple[tuple[str, str], ...]:
    """The pairs of names. A header cannot be told from a pair, so it comes first among them.

    A row with one name, such as a title or a taxon without a partner, links nothing.
    """
    source = read_file_text(path, control)
    text = source.text()
    if _TREES.match(text, 0, HEAD_BYTES):
        raise source.error("this is a tree file, not a name table")
    # Runs of accents, or signs that no name has, show that Windows-1252 was the wrong guess.
    if source.notices and (garbled := _GARBLED.search(text)):
        line = source.line_of(len(text[: garbled.start()].encode()))
        raise source.error("the text is in an unknown encoding; save it as CSV UTF-8", line)
    delimiter = _delimiter(text)
    rows = _without_row_numbers(_all_rows(source, text, delimiter))
    pairs = _pairs(source, [row for row in rows if sum(map(bool, row[1])) > 1], delimiter)
    if not pairs:
        raise source.error("a name table needs two columns of names, as CSV or TSV")
    return tuple(pairs)


def _pairs(source: FileText, rows: list[Row], delimiter: str) -> list[tuple[str, str]]:
    """From the first two columns that are in use. Those after them are notes."""
    # A row that is wider than the first more likely has a name with the delimiter in it.
    room = len(rows[0][1]) if rows and delimiter not in " |" else 0
    wide = False
    for line, cells in rows:
        if (count := sum(map(bool, cells))) > 2:
            wide = True
            if not room or any(cells[room:]):
                cause = f"this row has {count} cells, not two; put quotes around a name that holds"
                raise source.error(f"{cause} {_DELIMITERS.get(delimiter, delimiter)}", line)
    if wide:
        used = sorted({at for _, cells in rows for at, cell in enumerate(cells) if cell})
        rows = [(line, cells[: used[1] + 1]) for line, cells in rows]
    found = (list(filter(None, cells)) for _, cells in rows)
    return [(names[0], names[1]) for names in found if len(names) == 2]


def _all_rows(source: FileText, text: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    try:
        for row in _rows(text, delimiter):
            rows.append(row)  # One by one, to know the line of a fault.
    except csv.Error:
        line = rows[-1][0] + 1 if rows else 1
        raise source.error("a quote is never closed, or this is not a table", line) from None
    return rows


def looks_like_table(head: str) -> bool:
    """Spaces do not count here, or any two words would be a table."""
    return any(_score(head, delimiter)[0] >= 0.5 for delimiter in _DELIMITERS if delimiter != " ")


def _delimiter(text: str) -> str:
    if declared := _DECLARED.match(text):
        return declared[1]
    scores = {delimiter: _score(text[:HEAD_BYTES], delimiter) for delimiter in _DELIMITERS}
    # Names often hold spaces and bars, so those part cells only where nothing better does.
    for group in "\t", ",;", " |":
        best = max(group, key=lambda delimiter: scores[delimiter][::-1])
        if scores[best][0] >= 0.5:
            return best
    return max("\t,;", key=scores.__getitem__)


def _score(head: str, delimiter: str) -> tuple[float, int]:
    """The share of rows that the delimiter parts, and how many it parts into two names."""
    parted = 0
    widths: Counter[int] = Counter()
    try:
        for _, cells in islice(_rows(head, delimiter), _SAMPLE_ROWS):
            parted += len(cells) > 1
            widths[sum(map(bool, cells))] += 1
    except csv.Error:
        widths[0] += 1
    return parted / max(widths.total(), 1), widths[2]


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text.replace("\0", "").rstrip("\x1a") + "\n\n\0", newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        if row and "\0" in row[-1]:
            # The mark after the text is a row by itself, unless an open quote swallowed it.
            if row == ["\0"]:
                return
            raise csv.Error
        cells = [one_line(cell).replace("\xa0", " ").strip() for cell in row]
        if any(cells) and not cells[0].startswith(("# ", "sep=")):
            yield reader.line_num, cells


def _without_row_numbers(rows: list[Row]) -> list[Row]:
    """R and pandas number the rows in a first column that has no heading."""
    body = rows[1:]
    if not (body and all(len(cells) > 2 and cells[0].isdigit() for _, cells in body)):
        return rows
    line, headings = rows[0]
    if headings[0] and len(headings) != len(body[0][1]) - 1:
        return rows
    if sum(map(bool, headings)) < 2 or not any(cells[2] for _, cells in body):
        return rows
    return [(line, headings if headings[0] else headings[1:]), *((at, row[1:]) for at, row in body)]
