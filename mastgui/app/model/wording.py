"""The sentences that the window shows about a comparison."""

import math

import numpy as np

from mastgui.analysis.notice import Topic
from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status
from mastgui.app.model.state import SIDES, State
from mastgui.app.model.taxa import TaxonList
from mastgui.common.wording import counted, taxa_count
from mastgui.describe.captions import subtree_name

STATUS_WORDS = {
    Status.CONFLICTS: "conflicts",
    Status.AGREES: "agrees",
    Status.CORE: "always agrees",
    Status.ONLY_FIRST: "only left",
    Status.ONLY_SECOND: "only right",
    Status.DROPPED: "dropped",
}
"""In the order that the table sorts them."""
_SHOWN_ELSEWHERE = (Topic.NO_SHARED_NAMES, Topic.REROOTED_TO_MATCH)
_MEANINGS = {
    Status.CONFLICTS: "conflicts: left out of {this} {subtree}",
    Status.AGREES: "agrees: in {this} {subtree}",
    Status.CORE: "always agrees: in every {subtree}",
    Status.ONLY_FIRST: "only in the left tree, so not compared",
    Status.ONLY_SECOND: "only in the right tree, so not compared",
    Status.DROPPED: "dropped from the comparison by you",
}


def summary(comparison: Comparison) -> str:
    """What the headline's number is, and which rooting gave it."""
    lead = f"They form the {subtree_name(comparison)}." if comparison.exact else ""
    turned = (name for name, side in zip(SIDES, comparison.sides, strict=True) if side.rerooted)
    notes = (f"The {name} tree is drawn rerooted to match." for name in turned)
    return " ".join([lead, comparison.rooting_reason, *notes]).strip()


def notices_of(state: State, comparison: Comparison) -> tuple[str, ...]:
    sources = [source for source in state.sources if source]
    choices = [
        f"Showing {source.tree.title}, one of {source.count:,}. Choose another above the tree."
        for source in sources
        if source.count > 1 and source.index == 0
    ]
    own = (each for each in comparison.notices if each.topic not in _SHOWN_ELSEWHERE)
    read = (notice for source in sources for notice in source.notices)
    unsupported = state.view.supports and all(np.isnan(s.tree.supports).all() for s in sources)
    missing = ["Neither tree has support values to show."] * unsupported
    return tuple(dict.fromkeys([*read, *own, *choices, *missing]))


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
