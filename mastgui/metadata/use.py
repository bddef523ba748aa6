"""Whether a table links the names of two trees, or says things about their taxa."""

from typing import Literal

from engine.runtime.control import Control
from mastgui.analysis.names.link_columns import TreeKeys, best_linking
from mastgui.formats.tables import Table
from mastgui.phylogeny import Phylogeny

Use = Literal["links", "taxa", "either", "neither"]

_WIDEST_LINKS = 3


def table_use(
    table: Table,
    first: Phylogeny | None = None,
    second: Phylogeny | None = None,
    control: Control | None = None,
) -> Use:
    """It is "neither" if it names no taxon. With a tree missing, less can be told."""
    one, other = (tree.leaf_names if tree else () for tree in (first, second))
    keys = TreeKeys(one, other, control or Control())
    if not (first and second):
        return (
            "taxa" if len(table.columns) > _WIDEST_LINKS and not _heads(table, keys) else "either"
        )
    linking = best_linking(table, keys)
    if not linking.pairs:
        return "neither"
    smaller = min(map(len, keys.sides))
    shared = len(keys.sides[0] & keys.sides[1])
    # A cell or two may equal a name by chance, as a year or a count may a numbered leaf.
    if linking.joined > min(smaller, len(linking.pairs)) / 10:
        return "either" if linking.spare or _describes(linking.pairs, shared, smaller) else "links"
    if shared == smaller or len(table.columns) > _WIDEST_LINKS:
        return "taxa"
    if _joins_through_values(linking.pairs, keys):
        return "either" if shared else "links"
    return "either" if linking.joined else "taxa"


def _heads(table: Table, keys: TreeKeys) -> bool:
    """Whether it may be a matrix of links: names in its headings, or 0 and 1 in its cells."""
    cells = {cell for column in table.columns[1:] for cell in column[1:]}
    return cells <= {"", "0", "1"} or keys.holders([each[0] for each in table.columns]).sum() > 1


def _describes(pairs: tuple[tuple[str, str], ...], shared: int, smaller: int) -> bool:
    """Where all names match already, a few values that are names may as well be categories."""
    return shared == smaller and min(len(set(column)) for column in zip(*pairs, strict=True)) < (
        len(pairs) / 2
    )


def _joins_through_values(pairs: tuple[tuple[str, str], ...], keys: TreeKeys) -> bool:
    """Whether unmatched names of both trees have a value in common, as genes have a species."""
    for names, values in (columns := tuple(zip(*pairs, strict=True))), columns[::-1]:
        held = keys.holders(names)
        alone = held & ~held[::-1]
        one, other = ({v for v, own in zip(values, row, strict=True) if own} for row in alone)
        if one & other:
            return True
    return False
