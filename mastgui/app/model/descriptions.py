"""What the window says of a taxon, a clade or a branch that is pointed at."""

import math

import numpy as np

from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status
from mastgui.app.model.state import SIDES
from mastgui.app.model.taxa import TaxonList
from mastgui.common.wording import counted, taxa_count
from mastgui.describe.captions import subtree_name

_MEANINGS = {
    Status.CONFLICTS: "conflicts: left out of {this} {subtree}",
    Status.AGREES: "agrees: in {this} {subtree}",
    Status.CORE: "always agrees: in every {subtree}",
    Status.ONLY_FIRST: "only in the left tree, so not compared",
    Status.ONLY_SECOND: "only in the right tree, so not compared",
    Status.DROPPED: "dropped from the comparison by you",
}


def describe_node(taxa: TaxonList, side: int, node: int) -> list[str]:
    """A name, a status, then whatever the file says of the node's branch."""
    compared = taxa.comparison.sides[side]
    tree = compared.tree
    if tree.is_leaf[node]:
        lines = [tree.names[node] or "Unnamed leaf"]
    else:
        lines = [tree.names[node] or f"Clade of the {SIDES[side]} tree", _tally(taxa, side, node)]
    if (entry := taxa.entry[side][node]) >= 0:
        lines.append(_meaning(Status(taxa.status[entry]), taxa.comparison))
    if (partner := compared.partner[node]) >= 0:
        other = taxa.comparison.sides[1 - side].tree.names[partner]
        if other and other != tree.names[node]:
            lines.append(f"{other} in the {SIDES[1 - side]} tree")
    if not math.isnan(tree.lengths[node]):
        lines.append(f"branch length {tree.lengths[node]:.5g}")
    if not math.isnan(tree.supports[node]):
        written = tree.support_texts[node] if tree.support_texts else ""
        lines.append(f"support {written or format(tree.supports[node], '.4g')}")
    return lines


def _meaning(status: Status, comparison: Comparison) -> str:
    this = "this" if comparison.exact else "the"
    return _MEANINGS[status].format(this=this, subtree=subtree_name(comparison))


def _tally(taxa: TaxonList, side: int, node: int) -> str:
    status = taxa.comparison.sides[side].status[taxa.clade(side, node)]
    counts = np.bincount(status, minlength=len(Status)).tolist()
    agree, conflict = counts[Status.AGREES], counts[Status.CONFLICTS]
    total = taxa_count(len(status) - counts[Status.NONE])
    return f"{total}: {agree:,} agreeing, {conflict:,} in conflict"


def describe_path(level: int, length: int) -> str:
    root = " (the root's)" if level == 0 else ""
    return f"centroid path of level {level}{root}, {counted(length, 'node')} long"
