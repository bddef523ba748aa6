"""What the window says of a taxon, a clade, a branch or a group that is pointed at."""

import math

import numpy as np

from mastgui.analysis.findings.groups import Groups
from mastgui.analysis.findings.splits import SplitKind, Splits
from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status
from mastgui.app.model.state import SIDES
from mastgui.app.model.taxa import TaxonList
from mastgui.common.wording import counted, taxa_count
from mastgui.describe.captions import left_out_name, subtree_name
from mastgui.figure.layout import Layout

_MEANINGS = {
    Status.AGREES: "agrees: in {this} {subtree}",
    Status.CORE: "always agrees: in every {subtree}",
    Status.ONLY_FIRST: "only in the left tree, so not compared",
    Status.ONLY_SECOND: "only in the right tree, so not compared",
    Status.DROPPED: "dropped from the comparison by you",
}
_LEFT_OUT = "{left_out}: not in {this} {subtree}"
_BRANCHES = {
    SplitKind.SHARED: "the other tree has this branch too",
    SplitKind.COMPATIBLE: "the other tree is unresolved here, and does not contradict this branch",
    SplitKind.CONTRADICTED: "the other tree contradicts this branch",
}


def describe_node(taxa: TaxonList, side: int, node: int, layout: Layout | None = None) -> list[str]:
    """A name, a status, then what is known of the node's branch, and what the picture adds."""
    tree = taxa.comparison.sides[side].tree
    if tree.is_leaf[node]:
        lines = [tree.names[node] or "Unnamed leaf"]
    else:
        named = layout.looks.named_clade(side, node) if layout else None
        name = named.name if named else tree.names[node]
        lines = [name or f"Clade of the {SIDES[side]} tree", _tally(taxa, side, node)]
    lines += [*_of_taxon(taxa, side, node), *_of_branch(taxa.comparison, side, node)]
    return [*lines, *_of_picture(layout, side, node)] if layout else lines


def _of_taxon(taxa: TaxonList, side: int, node: int) -> list[str]:
    comparison, lines = taxa.comparison, []
    if (entry := taxa.entry[side][node]) >= 0:
        lines.append(_meaning(Status(taxa.status[entry]), comparison))
    if (groups := comparison.finding(Groups)) and (group := int(groups.of_node[side][node])):
        size = len(groups.names[group - 1])
        lines += [f"in group {group:,}, of {taxa_count(size)}"] * (size > 1)
    if (partner := comparison.sides[side].partner[node]) >= 0:
        other = comparison.sides[1 - side].tree.names[partner]
        if other and other != comparison.sides[side].tree.names[node]:
            lines.append(f"{other} in the {SIDES[1 - side]} tree")
    return lines


def _of_branch(comparison: Comparison, side: int, node: int) -> list[str]:
    tree, splits, lines = comparison.sides[side].tree, comparison.finding(Splits), []
    if splits and (kind := splits.kinds[side][node]):
        lines.append(_BRANCHES[SplitKind(kind)])
    if not math.isnan(tree.lengths[node]):
        lines.append(f"branch length {tree.lengths[node]:.5g}")
    if not math.isnan(tree.supports[node]):
        written = tree.support_texts[node] if tree.support_texts else ""
        lines.append(f"support {written or format(tree.supports[node], '.4g')}")
    return lines


def _of_picture(layout: Layout, side: int, node: int) -> list[str]:
    drawn, columns = layout.sides[side], (layout.looks.labelled_by, layout.looks.coloured_by)
    texts = {column.name: column.text(side, node) for column in columns if column}
    lines = [f"{name}: {text}" for name, text in texts.items() if text]
    if drawn.pies is not None:
        for have, contradict, rest in drawn.pies.counts[
            drawn.outline.node[drawn.pies.slots] == node
        ]:
            lines.append(
                f"trees: {have:,} have it, {contradict:,} contradict it, {rest:,} cannot tell"
            )
    return lines


def describe_group(layout: Layout, group: int) -> list[str]:
    if (groups := layout.groups) is None:
        return []
    size, words = len(groups.names[group - 1]), left_out_name(layout.comparison)
    return [
        f"Group {group:,} of {len(groups.names):,}",
        groups.titles[group - 1],
        f"{taxa_count(size)} {words}",
    ]


def _meaning(status: Status, comparison: Comparison) -> str:
    if comparison.trees and status in (Status.ONLY_FIRST, Status.ONLY_SECOND):
        return "not in every tree of the set, so not compared"
    return _MEANINGS.get(status, _LEFT_OUT).format(
        this="this" if comparison.exact else "the",
        subtree=subtree_name(comparison),
        left_out=left_out_name(comparison),
    )


def _tally(taxa: TaxonList, side: int, node: int) -> str:
    status = taxa.comparison.sides[side].status[taxa.clade(side, node)]
    counts = np.bincount(status, minlength=len(Status)).tolist()
    agree, conflict = counts[Status.AGREES], counts[Status.CONFLICTS]
    total = taxa_count(len(status) - counts[Status.NONE])
    dropped = f", {counts[Status.DROPPED]:,} dropped" if counts[Status.DROPPED] else ""
    return f"{total}: {agree:,} agreeing, {conflict:,} {left_out_name(taxa.comparison)}{dropped}"


def describe_path(level: int, length: int) -> str:
    root = " (the root's)" if level == 0 else ""
    return f"centroid path of level {level}{root}, {counted(length, 'node')} long"
