"""The taxon table: a row for each taxon, in displayed order."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.arrays import BoolArray, IntArray
from mastgui.analysis.comparison import ComparedTree, Comparison, Status
from mastgui.figure.layout import Layout
from mastgui.formats.spreadsheet import spreadsheet_text

HEADER = ("name", "status", "core", "first_position", "second_position", "second_name")

_CHUNK = 1 << 12
_STATUS_WORDS: dict[int, str] = {
    Status.AGREES: "agrees",
    Status.CONFLICTS: "conflicts",
    Status.DROPPED: "dropped",
}
_CORE_WORDS = {True: "yes", False: "no", None: ""}


class TaxonRow(NamedTuple):
    name: str
    """As the first tree spells it, if it has the taxon."""
    second_name: str
    """As the second tree spells it; empty if it lacks the taxon."""
    status: str
    """agrees, conflicts, only_first, only_second or dropped."""
    core: bool | None
    """Whether the taxon is in every maximum agreement subtree; None until that is computed."""
    first_position: int
    """Among the first tree's taxa, from 1 at the top; 0 if it lacks the taxon."""
    second_position: int


@dataclass(frozen=True, eq=False)
class TaxonRows(Sequence[TaxonRow]):
    """Columns, from which rows are made only when they are asked for."""

    comparison: Comparison = field(repr=False)
    first_node: IntArray
    """-1 where that tree lacks the taxon."""
    second_node: IntArray
    status: NDArray[np.uint8]
    core: BoolArray | None
    first_position: IntArray
    second_position: IntArray

    def __len__(self) -> int:
        return len(self.status)

    @overload
    def __getitem__(self, index: int) -> TaxonRow: ...

    @overload
    def __getitem__(self, index: slice) -> "TaxonRows": ...

    def __getitem__(self, index: int | slice) -> "TaxonRow | TaxonRows":
        if isinstance(index, slice):
            return self.take(np.arange(len(self))[index])
        second = self.second_node.item(index)
        return TaxonRow(
            self.name(index),
            self.comparison.second.tree.names[second] if second >= 0 else "",
            _STATUS_WORDS.get(self.status.item(index))
            or ("only_first" if second < 0 else "only_second"),
            None if self.core is None else self.core.item(index),
            self.first_position.item(index),
            self.second_position.item(index),
        )

    def name(self, index: int) -> str:
        if (node := self.first_node.item(index)) >= 0:
            return self.comparison.first.tree.names[node]
        return self.comparison.second.tree.names[self.second_node.item(index)]

    def names(self) -> list[str]:
        first, second = (side.tree.names for side in self.comparison.sides)
        pairs = zip(self.first_node.data, self.second_node.data, strict=True)
        return [first[node] if node >= 0 else second[other] for node, other in pairs]

    def take(self, indices: ArrayLike) -> "TaxonRows":
        """The rows at these indices, in their order."""
        chosen = np.asarray(indices, np.intp)
        return TaxonRows(
            self.comparison,
            self.first_node[chosen],
            self.second_node[chosen],
            self.status[chosen],
            None if self.core is None else self.core[chosen],
            self.first_position[chosen],
            self.second_position[chosen],
        )


def taxon_rows(layout: Layout) -> TaxonRows:
    """The first tree's taxa from top to bottom, then those of the second that have no row yet."""
    comparison = layout.comparison
    first, second = comparison.sides
    left, right = (_displayed_taxa(layout, side) for side in (0, 1))
    partners = _partners(first, second)[left]
    has_row = np.zeros(second.tree.node_count, bool)
    has_row[partners[partners >= 0]] = True
    rest = right[~has_row[right]]
    second_node = np.concatenate([partners, rest])
    first_node = np.concatenate([left, np.full(len(rest), -1, np.int32)])
    return TaxonRows(
        comparison,
        first_node,
        second_node,
        np.concatenate([first.status[left], second.status[rest]]),
        None if first.core is None else np.append(first.core[left], np.zeros(len(rest), bool)),
        _positions(left, first)[first_node],
        _positions(right, second)[second_node],
    )


def _displayed_taxa(layout: Layout, side: int) -> IntArray:
    nodes = layout.displayed(side).origin
    is_taxon: BoolArray = layout.comparison.sides[side].status[nodes] != Status.NONE
    return nodes[is_taxon]


def _partners(first: ComparedTree, second: ComparedTree) -> IntArray:
    """A dropped taxon has no partner in the comparison, but should have one row, not two."""
    partners = first.partner.astype(np.int32)
    dropped = {
        second.tree.names[node].replace("_", " "): node
        for node in second.nodes(Status.DROPPED).tolist()
    }
    for node in first.nodes(Status.DROPPED).tolist():
        partners[node] = dropped.pop(first.tree.names[node].replace("_", " "), -1)
    return partners


def _positions(taxa: IntArray, side: ComparedTree) -> IntArray:
    """By node, with a last entry of 0 for node -1."""
    positions = np.zeros(side.tree.node_count + 1, np.int32)
    positions[taxa] = np.arange(1, len(taxa) + 1)
    return positions


def table_text(rows: Iterable[TaxonRow], delimiter: str = "\t") -> str:
    """The header and the rows, as TSV or CSV."""
    return "".join(table_pieces(rows, delimiter))


def table_pieces(rows: Iterable[TaxonRow], delimiter: str) -> Iterator[str]:
    yield delimiter.join(HEADER) + "\n"
    cells = map(_cells, rows)
    while chunk := list(islice(cells, _CHUNK)):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(chunk)
        yield text.getvalue()


def _cells(row: TaxonRow) -> tuple[str | int, ...]:
    return (
        spreadsheet_text(row.name),
        row.status,
        _CORE_WORDS[row.core],
        row.first_position or "",
        row.second_position or "",
        spreadsheet_text(row.second_name),
    )
