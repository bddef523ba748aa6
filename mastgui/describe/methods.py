"""A paragraph for a paper's methods section."""

from collections.abc import Iterator

from mastgui.analysis.result import Comparison
from mastgui.common import VERSION
from mastgui.common.wording import counted, listed, percentage, titles

CITATION = (
    "Kao M-Y, Lam T-W, Sung W-K, Ting H-F (2001). An even faster and more unifying algorithm for "
    "comparing trees via unbalanced bipartite matchings. Journal of Algorithms 40(2): 212–233. "
    "doi:10.1006/jagm.2001.1163"
)


def methods_text(comparison: Comparison) -> str:
    """The paragraph, a blank line, and the reference."""
    options = comparison.options
    sentences = [
        *_opening(comparison),
        *(declared.method(options) for declared in options.in_use()),
        *_preparation(comparison),
        _result(comparison),
        *_statistics(comparison),
    ]
    return f"{' '.join(filter(None, sentences))}\n\n{CITATION}"


def _opening(comparison: Comparison) -> Iterator[str]:
    """Each method is credited with only what it did: the paper covers rooted trees alone."""
    first, second = titles(comparison.first.source, comparison.second.source)
    yield (
        f"We compared {first} and {second} as {comparison.rooting} trees, with mastgui {VERSION}, "
        "treating polytomies as hard."
    )
    if comparison.rooting == "rooted":
        yield "It finds a maximum agreement subtree by the algorithm of Kao et al. (2001)."
    else:
        yield (
            "It finds the best positions for the two roots by an exact search of its own, and "
            "compares the trees so rooted by the algorithm of Kao et al. (2001)."
        )


def _preparation(comparison: Comparison) -> Iterator[str]:
    if comparison.options.collapses:
        yield (
            f"Collapsing removed {counted(comparison.first.collapsed, 'branch', 'branches')} from "
            f"the first tree and {comparison.second.collapsed:,} from the second."
        )
    if comparison.renamed:
        pairs = counted(len(comparison.renamed), "pair")
        yield f"We matched {pairs} of names that differ only in case or punctuation."
    unshared = {"first": len(comparison.only_first), "second": len(comparison.only_second)}
    if parts := [
        f"{counted(count, 'taxon', 'taxa')} found only in the {ordinal} tree"
        for ordinal, count in unshared.items()
        if count
    ]:
        yield f"We left out {listed(parts)}."


def _result(comparison: Comparison) -> str:
    size, shared = comparison.size, comparison.shared
    if not shared:
        return "The trees share no taxa."
    what = "nodes of the smaller tree" if comparison.options.by_shape else "shared taxa"
    amount = f"{size:,} of the {shared:,} {what} ({percentage(size, shared)})"
    if not comparison.exact:
        return f"The search was stopped early; the maximum agreement subtree has at least {amount}."
    if comparison.options.keep:
        return f"The largest such agreement subtree has {amount}."
    return f"The maximum agreement subtree has {amount}."


def _statistics(comparison: Comparison) -> Iterator[str]:
    if comparison.core is not None:
        which = "such" if comparison.options.keep else "maximum agreement"
        core = counted(len(comparison.core), "taxon is", "taxa are")
        yield f"Of these, {core} in every {which} subtree."
    if chance := comparison.chance:
        yield (
            f"In {counted(chance.permutations, 'random permutation')} of the names "
            f"(seed {chance.seed}), the mean size was {chance.mean:,.1f} (P = {chance.p:.2g})."
        )
