"""Sentences about the groups that moved together, why they did, and the branches."""

from collections.abc import Iterator

from mastgui.analysis.findings.groups import Groups
from mastgui.analysis.findings.splits import SplitKind
from mastgui.analysis.findings.why import Grouping, Why
from mastgui.common.text import printable
from mastgui.common.wording import counted, listed, taxa_count

SPLIT_WORDS = {
    SplitKind.SHARED: "in the other tree too",
    SplitKind.COMPATIBLE: "compatible with the other tree",
    SplitKind.CONTRADICTED: "contradicted by the other tree",
}


def summary(groups: Groups) -> str:
    count, taxa = len(groups.names), sum(map(len, groups.names))
    if not count:
        return "No shared taxon is left out, so nothing has moved."
    form = f"The {taxa:,} left-out taxa form" if taxa > 1 else "The one left-out taxon forms"
    lead = f"{form} {counted(count, 'group')}"
    if groups.moves is None:
        return f"{lead}. A group may have moved, or be only unresolved in one tree."
    return f"{lead}: at most {counted(count, 'move explains', 'moves explain')} the difference."


def group_lines(groups: Groups, most: int = 10) -> Iterator[str]:
    """The largest groups, one a line."""
    for index, title in enumerate(groups.titles[:most]):
        yield f"{index + 1}. {printable(title)} ({group_facts(groups, index + 1)})"
    if len(groups.titles) > most:
        yield f"and {len(groups.titles) - most:,} more"


def group_facts(groups: Groups, group: int) -> str:
    size = taxa_count(len(groups.names[group - 1]))
    return ", ".join(filter(None, (size, against(groups.why(group)))))


def methods(groups: Groups) -> str:
    if not groups.names:
        return ""
    lead = (
        f"A greedy search for an agreement forest around this subtree put the other shared taxa "
        f"into {counted(len(groups.names), 'group')}"
    )
    if groups.moves is None:
        return f"{lead}, each of which has moved or is unresolved in one tree."
    moves = counted(groups.moves, "move explains", "moves explain")
    return f"{lead}, so at most {moves.replace('move', 'prune-and-regraft move')} the difference."


def against(why: Why | None) -> str:
    """What a group moved against: "against supports 100 / 0.98", for the left and right tree."""
    if why is None or not why.contradicts:
        return "unresolved in one tree" if why else ""
    for what, text in ("supports", _support), ("lengths", _length):
        if any(values := [text(each) for each in why.groupings if each]):
            return f"against {what} {' / '.join(value or '–' for value in values)}"
    return ""


def evidence(grouping: Grouping) -> str:
    """What the file says for a branch: its support, or failing that its length."""
    if grouping.support is not None:
        return f"support {_support(grouping)}"
    return "" if grouping.length is None else f"length {_length(grouping)}"


def _support(grouping: Grouping) -> str:
    """Certainty on the scale of shares is "1.0", which nobody takes for 1 of 100."""
    if grouping.support is None:
        return ""
    return "1.0" if grouping.support == grouping.scale == 1 else f"{grouping.support:.4g}"


def _length(grouping: Grouping) -> str:
    if grouping.length is None:
        return ""
    return f"{grouping.length:,.0f}" if grouping.length >= 10 else f"{grouping.length:.2g}"


def case_sentence(why: Why, trees: tuple[str, str]) -> str:
    """The case in words. `trees` are what to call the two, such as "the left tree"."""
    parts = [
        f"{tree} {_grouping_words(why, grouping)}"
        for tree, grouping in zip(trees, why.groupings, strict=True)
    ]
    text = "; ".join(parts)
    return f"{text[0].upper()}{text[1:]}."


def _grouping_words(why: Why, grouping: Grouping | None) -> str:
    if grouping is None:
        return "leaves them unresolved"
    facts = evidence(grouping)
    pair = listed([why.names[place] for place in grouping.pair])
    return f"puts {pair} together" + f" ({facts})" * bool(facts)
