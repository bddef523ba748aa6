"""A `Phylogeny` node by node, for the formats that are not Newick inside."""

import math
from array import array
from dataclasses import replace

import numpy as np

from engine.runtime.control import Control
from mastgui.common import InputError
from mastgui.common.text import one_line
from mastgui.formats.io import limits
from mastgui.formats.io.file_text import pasted_text
from mastgui.formats.newick.tree import Dialect, NewickTree
from mastgui.formats.writing import quoted
from mastgui.phylogeny import Phylogeny


def number(value: object) -> float:
    """A finite number, or else NaN."""
    try:
        found = float(value) if isinstance(value, str | int | float) else math.nan
    except (ValueError, OverflowError):
        return math.nan
    return found if math.isfinite(found) else math.nan


class TreeBuilder:
    """Nodes must be added in preorder. Their other fields can be set at any time."""

    def __init__(self, title: str, control: Control) -> None:
        self.title = title
        self.control = control
        self.parent = array("i")
        self.lengths = array("d")
        self.supports = array("d")
        self.names: list[str] = []

    def add(self, parent: int, name: str = "", length: float = math.nan) -> int:
        self.control.check()
        if len(self.parent) == limits.MAX_NODES:
            raise InputError(
                f"{self.title}: the tree has more nodes than the limit of {limits.MAX_NODES:,}."
            )
        self.parent.append(parent)
        self.names.append(name)
        self.lengths.append(length)
        self.supports.append(math.nan)
        return len(self.parent) - 1

    def finish(self, name: str, rooted: bool | None) -> Phylogeny:
        tree = Phylogeny(
            parent=np.array(self.parent, np.int32),
            names=tuple(map(one_line, self.names)),
            lengths=np.array(self.lengths),
            supports=np.array(self.supports),
            rooted=rooted,
            name=one_line(name),
            title=self.title,
        )
        tree.supports[tree.is_leaf] = math.nan
        return tree


def with_supports_from_labels(tree: Phylogeny, control: Control) -> Phylogeny:
    """Read the inner names as Newick labels, which converters leave in them: `95` is a support."""
    labelled = [node for node in np.flatnonzero(~tree.is_leaf).tolist() if tree.names[node]]
    if not labelled:
        return tree
    # The scanner knows every form, so it gets a made-up tree with each label on a node of its own.
    source = pasted_text(f"({','.join(f'(){quoted(tree.names[n])}' for n in labelled)})", "")
    read = NewickTree(source, 0, len(source.data), Dialect()).parse(control, "", "", None)
    names, supports = list(tree.names), tree.supports.copy()
    texts = [""] * tree.node_count
    for index, node in enumerate(labelled):
        twin = 2 * index + 1
        names[node] = read.names[twin]
        if math.isnan(supports[node]):
            supports[node] = read.supports[twin]
            texts[node] = read.support_texts[twin] if read.support_texts else ""
    return replace(
        tree,
        names=tuple(names),
        supports=supports,
        support_texts=tuple(texts) if any(texts) else None,
    )
