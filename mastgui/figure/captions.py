"""Phrases about a comparison that the window and exported figures must say alike."""

from mastgui.analysis.comparison import Comparison
from mastgui.analysis.options import Options
from mastgui.analysis.wording import counted


def taxa_count(count: int) -> str:
    return counted(count, "taxon", "taxa")


def shares_no_name(comparison: Comparison) -> bool:
    return not comparison.shared and not comparison.options.drop


def _options_in_use(options: Options) -> list[str]:
    """Every option that is not at its default, so that none shapes a result unseen."""
    picked = options.root_first is not None or options.root_second is not None
    phrases = {
        f"always {options.rooting}": options.rooting != "auto",
        "inner names compared": options.labels == "all",
        "shape only": options.labels == "shape",
        f"outgroup {names_or_count(options.outgroup)}": options.outgroup,
        "midpoint roots": options.midpoint,
        "rooted on a chosen branch": picked,
        f"support below {options.min_support or 0:g} collapsed": options.min_support is not None,
        f"length up to {options.min_length or 0:g} collapsed": options.min_length is not None,
        f"keeping {names_or_count(options.keep)}": options.keep,
        f"dropping {names_or_count(options.drop)}": options.drop,
        "exact names": options.exact_names,
        f"name table of {counted(len(options.links), 'row')}": options.links,
    }
    return [phrase for phrase, used in phrases.items() if used]


def names_or_count(names: tuple[str, ...]) -> str:
    text = ", ".join(names[:3])
    return text if len(names) <= 2 and len(text) <= 80 else taxa_count(len(names))


def options_sentence(options: Options) -> str:
    used = _options_in_use(options)
    return f"Options in use: {'; '.join(used)}." if used else ""


def subtree_name(comparison: Comparison) -> str:
    """Neither a lower bound nor a subtree that had to hold some taxa is called the maximum."""
    if not comparison.exact:
        return "largest agreement found so far"
    if comparison.options.keep:
        return "largest agreement subtree with the kept taxa"
    return "maximum agreement subtree"
