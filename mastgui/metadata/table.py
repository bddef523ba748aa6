"""A table of taxa, as a value that a view can hold and a saved comparison can store."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from engine.runtime.control import Control
from mastgui.analysis.names.link_columns import TreeKeys
from mastgui.common import InputError
from mastgui.common.text import one_line
from mastgui.formats.tables import Table, read_table
from mastgui.phylogeny import Phylogeny

_UNHEADED = "Column {}"


@dataclass(frozen=True)
class Metadata:
    """Which column holds the names is found anew for each tree, so the trees may change."""

    title: str
    headings: tuple[str, ...]
    """Distinct, and none is empty."""
    columns: tuple[tuple[str, ...], ...] = field(repr=False, hash=False)

    @classmethod
    def of(
        cls, table: Table, trees: Sequence[Phylogeny] = (), control: Control | None = None
    ) -> "Metadata":
        """The `trees` show which sheet is meant, and whether its first row holds headings."""
        names = list(chain.from_iterable(tree.leaf_names for tree in trees))
        keys = TreeKeys(names, (), control or Control())
        hits, column, table = max(
            (_best_column(each, keys) for each in table.readings), key=lambda found: found[0]
        )
        columns = table.columns
        if len(columns) < 2 or len(columns[0]) < 2:
            raise table.error("a table of taxa needs a column of names and at least one more")
        if hits and keys.holders(column[:1]).any() and column[0] not in column[1:]:
            return cls(table.title, _distinct([""] * len(columns)), columns)
        headings = _distinct(column[0] for column in columns)
        return cls(table.title, headings, tuple(column[1:] for column in columns))

    def is_headed(self, at: int) -> bool:
        """Whether the file gave this column its heading."""
        return self.headings[at] != _UNHEADED.format(at + 1)

    def to_json(self) -> dict[str, Any]:
        columns = dict(zip(self.headings, map(list, self.columns), strict=True))
        return {"title": self.title, "columns": columns}

    @classmethod
    def from_json(cls, value: Any) -> "Metadata":
        found = value if isinstance(value, dict) else {}
        title, columns = found.get("title"), found.get("columns")
        if not (isinstance(title, str) and isinstance(columns, dict) and _are_columns(columns)):
            raise InputError("The table of taxa must have a title and columns of equal length.")
        cells = tuple(tuple(map(one_line, column)) for column in columns.values())
        return cls(one_line(title), _distinct(map(one_line, columns)), cells)


def read_metadata(
    path: str | os.PathLike[str], trees: Sequence[Phylogeny] = (), control: Control | None = None
) -> Metadata:
    return Metadata.of(read_table(path, control), trees, control)


def _best_column(table: Table, keys: TreeKeys) -> tuple[int, tuple[str, ...], Table]:
    """How many of the trees' names the table has in one column, and that column."""
    if len(table.columns) < 2 or not keys.sides[0]:
        return 0, (), table
    hits = [int(keys.holders(list(set(column))).sum()) for column in table.columns]
    return max(hits), table.columns[hits.index(max(hits))], table


def _distinct(headings: Iterable[str]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for number, heading in enumerate(headings, 1):
        heading = heading or _UNHEADED.format(number)
        while heading in found:
            heading += f" ({number})"
        found[heading] = None
    return tuple(found)


def _are_columns(columns: dict[str, Any]) -> bool:
    lists = list(columns.values())
    if not all(isinstance(column, list) for column in lists) or len(set(map(len, lists))) != 1:
        return False
    return set(map(type, chain.from_iterable(lists))) <= {str}
