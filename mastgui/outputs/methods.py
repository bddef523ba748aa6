"""A paragraph for a paper's methods section."""

from collections.abc import Iterator

from mastgui.analysis.comparison import Comparison
from mastgui.analysis.options import Options
from mastgui.analysis.wording import counted, listed, percentage, some_names, titles
from mastgui.version import VERSION

CITATION = (
    "Kao M-Y, Lam T-W, Sung W-K, Ting H-F (2001). An even faster and more unifying algorithm for "
    "comparing trees via unbalanced bipartite matchings. Journal of Algorithms 40(2): 212–233. "
    "doi:10.1006/jagm.2001.1163"
)
_NAMES_LISTED = 10


def methods_text(comparison: Comparison) -> str:
    """The paragraph, a blank line, and the reference."""
    sentences = [
        _opening(comparison),
        *_rooting(comparison.options),
        *_collapsing(comparison),
        *_taxa(comparison),
        _result(comparison),
        *_statistics(comparison),
    ]
    return f"{' '.join(sentences)}\n\n{CITATION}"


def _opening(comparison: Comparison) -> str:
    first, second = titles(comparison.first.source, comparison.second.source)
    what = {
        "leaves": "",
        "all": ", counting named inner nodes as taxa",
        "shape": ", by shape alone",
    }[comparison.options.labels]
    return (
        f"We compared {first} and {second} as {comparison.rooting} trees{what}, with mastgui "
        f"{VERSION}, which finds a maximum agreement subtree by the algorithm of Kao et al. (2001) "
        "and treats polytomies as hard."
    )


def _rooting(options: Options) -> Iterator[str]:
    chosen = {"first": options.root_first, "second": options.root_second}
    others = [ordinal for ordinal, node in chosen.items() if node is None]
    for ordinal, node in chosen.items():
        if node is not None:
            yield f"The {ordinal} tree was rerooted on a chosen branch."
    if others and (options.outgroup or options.midpoint):
        subject = "Each tree was" if len(others) == 2 else f"The {others[0]} tree was"
        outgroup = some_names(options.outgroup, _NAMES_LISTED)
        where = f"on the outgroup {outgroup}" if outgroup else "at its midpoint"
        yield f"{subject} rooted {where}."


def _collapsing(comparison: Comparison) -> Iterator[str]:
    support, length = comparison.options.min_support, comparison.options.min_length
    rules = []
    if support is not None:
        rules.append(f"support below {support:g}{'%' if support > 1 else ''}")
    if length is not None:
        rules.append(f"a length of at most {length:g}")
    if rules:
        yield (
            f"Inner branches with {' or '.join(rules)} were collapsed first "
            f"({comparison.first.collapsed:,} in the first tree and "
            f"{comparison.second.collapsed:,} in the second)."
        )


def _taxa(comparison: Comparison) -> Iterator[str]:
    options = comparison.options
    if options.links:
        yield "Names were linked across the trees through a name table."
    if comparison.renamed:
        pairs = counted(len(comparison.renamed), "pair")
        yield f"We matched {pairs} of names that differ only in case or punctuation."
    if comparison.dropped:
        yield f"We excluded {some_names(comparison.dropped, _NAMES_LISTED)}."
    unshared = {"first": len(comparison.only_first), "second": len(comparison.only_second)}
    if parts := [
        f"{counted(count, 'taxon', 'taxa')} found only in the {ordinal} tree"
        for ordinal, count in unshared.items()
        if count
    ]:
        yield f"We left out {listed(parts)}."
    if options.keep:
        yield f"The subtree was required to hold {some_names(options.keep, _NAMES_LISTED)}."


def _result(comparison: Comparison) -> str:
    size, shared = comparison.size, comparison.shared
    if not shared:
        return "The trees share no taxa."
    what = "nodes of the smaller tree" if comparison.options.labels == "shape" else "shared taxa"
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
