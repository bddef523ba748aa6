"""Which column of a table holds a tree's names, and in which row each name stands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.names.keys import keyed, loose_key, name_key
from mastgui.analysis.names.patterns import taxon_parts
from mastgui.analysis.names.rules import find_rule
from mastgui.common.chunks import paced, take
from mastgui.metadata.table import Metadata


class Rows(NamedTuple):
    column: int
    of_name: IntArray
    """-1 for a name with no row. Of several rows, the first."""

    @property
    def found(self) -> int:
        return int(np.count_nonzero(self.of_name >= 0))


def rows_of(names: Sequence[str], table: Metadata, pattern: str | None, control: Control) -> Rows:
    """The table may have the names whole, or as the comparison's name `pattern` leaves them."""
    whole = _by_spelling(names, table, control)
    if pattern == "auto" and 2 * whole.found < len(names):
        return max(whole, _by_rule(names, table, control), key=lambda rows: rows.found)
    if pattern not in (None, "auto") and whole.found < len(names):
        parts = _by_spelling(taxon_parts(names, str(pattern), control), table, control)
        return max(whole, parts, key=lambda rows: rows.found)
    return whole


def _by_spelling(names: Sequence[str], table: Metadata, control: Control) -> Rows:
    for key, enough in (name_key, len(names) / 2), (loose_key, 0):
        wanted = set(keyed(names, key, control)) - {""}
        hits = [len(wanted.intersection(keyed(cells, key, control))) for cells in table.columns]
        if max(hits) > enough:
            break
    # R's row numbers, which have no heading, may equal numbered leaves by chance.
    at = max(range(len(hits)), key=lambda at: (hits[at], table.is_headed(at)))
    cells = table.columns[at]
    rows = _look_up(keyed(names, name_key, control), keyed(cells, name_key, control))
    if len(lost := np.flatnonzero(rows < 0)):
        # As between the trees, a loose match must be the only one, and take no other's row.
        free = np.setdiff1d(np.arange(len(cells)), rows)
        sought = keyed(take(names, lost), loose_key, control)
        rows[lost] = np.append(free, -1)[_look_up(sought, _sole_keys(take(cells, free), control))]
    return Rows(at, rows)


def _by_rule(names: Sequence[str], table: Metadata, control: Control) -> Rows:
    """In the column with the most distinct texts, as that of the names has."""
    variety = [len(set(cells)) for cells in table.columns]
    at = max(range(len(variety)), key=lambda at: (variety[at], table.is_headed(at)))
    rows = np.full(len(names), -1, np.int32)
    if rule := find_rule((names, table.columns[at]), ((), ()), name_key, control):
        for name, row in rule.pairs:
            rows[name] = row
    return Rows(at, rows)


def _sole_keys(cells: Sequence[str], control: Control) -> list[str]:
    """Loose keys, left empty where different spellings share one."""
    keys = keyed(cells, loose_key, control)
    only: dict[str, str] = {}
    for key, spelling in zip(paced(keys, control), cells, strict=True):
        only[key] = spelling if only.get(key, spelling) == spelling else ""
    return [key if only[key] else "" for key in keys]


def _look_up(keys: Sequence[str], cells: Sequence[str]) -> IntArray:
    row_of = dict(zip(paced(cells[::-1]), range(len(cells) - 1, -1, -1), strict=True))
    row_of.pop("", None)
    return np.fromiter((row_of.get(key, -1) for key in paced(keys)), np.int32, len(keys))
