"""The results as rows of cells, a header first. An empty cell is a missing value."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from mastgui.batch.rogues import Rogue
from mastgui.batch.rows import FAILED, MatrixRow, Row
from mastgui.common.text import printable, spreadsheet_text

Cells = Sequence[str]
Value = Literal["size", "shared", "share"]


def ranking_table(rows: Iterable[Row]) -> Iterator[Cells]:
    yield ("tree", "shared", "size", "share", "rooting", "error")
    for row in rows:
        counts = _count(row.shared), _count(row.size), _share(row.share)
        yield (row.tree, *counts, row.rooting or "", row.error or "")


def rogue_table(rogues: Iterable[Rogue]) -> Iterator[Cells]:
    yield ("taxon", "trees", "left_out", "share", "at_least", "at_most")
    for rogue in rogues:
        counts = _count(rogue.trees), _count(rogue.left_out), _share(rogue.share)
        yield (rogue.taxon, *counts, _count(rogue.at_least), _count(rogue.at_most))


def matrix_table(names: Cells, rows: Iterable[MatrixRow], value: Value) -> Iterator[Cells]:
    yield ("tree", *names)
    for row in rows:
        if value == "share":
            pairs = zip(row.size.tolist(), row.shared.tolist(), strict=True)
            cells = [_share(size / shared if shared > 0 else None) for size, shared in pairs]
        else:
            cells = [
                "" if count == FAILED else str(count) for count in getattr(row, value).tolist()
            ]
        yield (row.tree, *cells)


def tsv_line(cells: Cells) -> str:
    """One line whatever the names hold, so that `cut` and `awk` read it as a spreadsheet does."""
    return "\t".join([cell if cell.isdigit() else _safe(cell) for cell in cells]) + "\n"


def _safe(cell: str) -> str:
    cell = spreadsheet_text(printable(cell))
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell


def _count(count: int | None) -> str:
    return "" if count is None else str(count)


def _share(share: float | None) -> str:
    return "" if share is None else f"{share:.4f}"
