"""Phrases about a comparison that the window and exported figures must say alike."""

from mastgui.analysis.notice import Topic
from mastgui.analysis.options import Options
from mastgui.analysis.result import Comparison


def shares_no_name(comparison: Comparison) -> bool:
    return any(notice.topic is Topic.NO_SHARED_NAMES for notice in comparison.notices)


def options_sentence(options: Options) -> str:
    """Every option that is not at its default, so that none shapes a result unseen."""
    used = dict.fromkeys(declared.caption(options) for declared in options.in_use())
    return f"Options in use: {'; '.join(used)}." if used else ""


def subtree_name(comparison: Comparison) -> str:
    """Neither a lower bound nor a subtree that had to hold some taxa is called the maximum."""
    if not comparison.exact:
        return "largest agreement found so far"
    if comparison.options.keep:
        return "largest agreement subtree with the kept taxa"
    return "maximum agreement subtree"
