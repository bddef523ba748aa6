"""What a user should know about a comparison besides its size."""

from collections.abc import Iterator

import numpy as np

from mastgui.analysis.names.index import NameIndex
from mastgui.analysis.names.suggestions import near_misses
from mastgui.analysis.notice import Notice, Topic, as_notice
from mastgui.analysis.prepare.collapsing import NEARLY_ZERO, zero_length_notice
from mastgui.analysis.result import Comparison
from mastgui.analysis.search.pairing import Pairing
from mastgui.common.wording import counted, listed, quoted, some_names

MOST_PAIRS = 20


def input_notices(pairing: Pairing) -> Iterator[str]:
    """Those that are known before the search, the most pressing first."""
    taxa, by_name = pairing.taxa, not pairing.options.by_shape
    if by_name:
        yield from _name_notices(taxa)
        yield from _table_notices(taxa)
    for name in taxa.unknown[:MOST_PAIRS]:
        text = f"Cannot drop {quoted(name)}: it is in neither tree.{taxa.suggestion(name)}"
        yield Notice(text, Topic.UNKNOWN_DROP)
    for side, tree in enumerate(pairing.trees):
        sentences = list(pairing.forms[side].notices)
        if by_name:
            sentences += _label_notices(pairing, side)
        if (pairing.options.min_length or 0) < NEARLY_ZERO:
            sentences += filter(None, [zero_length_notice(pairing.forms[side].shape.tree)])
        yield from (as_notice(sentence).about(tree.title) for sentence in sentences)


def result_notices(comparison: Comparison, titles: tuple[str, str]) -> Iterator[str]:
    apart = ", apart from the dropped taxa" if comparison.options.drop else ""
    if comparison.first.collapsed or comparison.second.collapsed:
        apart = f" after collapsing{apart}"
    if comparison.contained == "both":
        yield f"The two trees are identical in topology{apart}: each is contained in the other."
    elif comparison.contained:
        inner, outer = titles if comparison.contained == "first" else titles[::-1]
        yield f"All of {inner} is contained in {outer}{apart}."
    for side, title, model in zip(comparison.sides, titles, titles[::-1], strict=True):
        if side.rerooted:
            yield Notice(f"drawn rerooted to match {model}.", Topic.REROOTED_TO_MATCH).about(title)


def _name_notices(taxa: NameIndex) -> Iterator[str]:
    if not taxa.shared:
        yield _nothing_shared(taxa)
    if taxa.renamed:
        yield (
            f"Matched {counted(len(taxa.renamed), 'pair')} of names that differ only in case or "
            f"punctuation: {_pairs(taxa.renamed, '=')}."
        )
    if all(taxa.shared == len(tree.names) for tree in taxa.trees):
        return
    alone = [taxa.unmatched_names(side) for side in (0, 1)]
    for side, (tree, names) in enumerate(zip(taxa.trees, alone, strict=True)):
        if names and taxa.shared:
            count = counted(int(taxa.copies[side][taxa.unmatched(side)].sum()), "taxon", "taxa")
            yield f"Left out {count} found only in {tree.title}: {some_names(names, 3)}."
    if all(alone) and (misses := _near_pairs(*alone)):
        yield (
            f"These names are alike but were not matched: {_pairs(misses, '~')}. "
            "If they are the same taxa, link them with a name table."
        )


def _near_pairs(first: tuple[str, ...], second: tuple[str, ...]) -> list[tuple[str, str]]:
    """Sought from the shorter list, where a slip is not lost among taxa that are truly absent."""
    if len(first) <= len(second):
        return near_misses(first, second)
    return [(one, other) for other, one in near_misses(second, first)]


def _nothing_shared(taxa: NameIndex) -> str:
    if taxa.dropped:
        return "The trees have no shared taxa, other than any that were dropped."
    samples = [f"{tree.title} has {some_names(tree.names, 3) or 'no names'}" for tree in taxa.trees]
    advice = "A name table with two columns can link them."
    if taxa.trees[0].links:
        advice = "The first two columns of the name table link none of them."
    text = f"The trees have no shared names: {samples[0]}; {samples[1]}. {advice}"
    return Notice(text, Topic.NO_SHARED_NAMES)


def _pairs(pairs: list[tuple[str, str]], sign: str) -> str:
    shown = [f"{quoted(one)} {sign} {quoted(other)}" for one, other in pairs[:MOST_PAIRS]]
    return listed(shown, len(pairs))


def _table_notices(taxa: NameIndex) -> Iterator[str]:
    first, second = taxa.trees
    if first.links is None:
        return
    keys = {*first.keys, *second.keys}
    if not any(one in keys or other in keys for one, other in first.links.rows):
        yield "No name in the name table is in either tree."
    if tangled := first.links.tangled():
        yield (
            f"The name table links many names to many in {counted(tangled, 'group')}. Each group "
            "counts as one taxon, so two of its names can match although no row links them."
        )


def _label_notices(pairing: Pairing, side: int) -> Iterator[str]:
    taxa, tree = pairing.taxa, pairing.trees[side]
    copies, labels = taxa.copies[side], taxa.labels[side]
    if copies.max() > 1:
        repeated = np.flatnonzero(copies > 1)
        shown = [
            f"{quoted(tree.names[np.argmax(labels == label)])} ({copies[label]:,} times)"
            for label in repeated[:3]
        ]
        yield (
            f"{counted(len(repeated), 'name is', 'names are')} repeated"
            f"{' or linked to one taxon' if tree.links else ''}: {listed(shown, len(repeated))}. "
            "Each copy can match any one copy in the other tree."
        )
    named_leaves = len(tree.nodes)
    if pairing.options.inner_taxa:
        inner = ~tree.source.is_leaf[tree.nodes]
        named_leaves -= int(inner.sum())
        if alone := int(
            np.sum(inner & (copies[labels] > 0) & (taxa.copies[1 - side][labels] == 0))
        ):
            yield (
                f"the other tree lacks {counted(alone, 'inner name')}. Such a node matches no "
                "node, so only one lineage below it can agree; drop the name to lift that."
            )
    if unnamed := len(tree.source.leaves) - named_leaves:
        yield f"left out {counted(unnamed, 'leaf', 'leaves')} with no name."
