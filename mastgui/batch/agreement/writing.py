"""A set's agreement as a table of taxa and as a paragraph for a paper's methods."""

from collections.abc import Iterator

from mastgui.batch.agreement.result import SetAgreement
from mastgui.batch.tables import Cells
from mastgui.common import VERSION
from mastgui.common.wording import counted, listed, percentage, taxa_count
from mastgui.describe.methods import CITATION

BRYANT = (
    "Bryant D (1997). Building trees, hunting for trees, and comparing trees: theory and methods "
    "in phylogenetic analysis. PhD thesis, University of Canterbury."
)
MOST_FILES = 3
# What an option says of a pair, it says here of them all.
_OF_ALL = ("both trees", "all trees")


def taxon_table(found: SetAgreement) -> Iterator[Cells]:
    yield ("name", "status", "trees")
    left_out = "conflicts" if found.exact else "left_out"
    for status, names in (("agrees", found.agreement), (left_out, found.conflicting)):
        yield from ((name, status, str(found.trees)) for name in names)
    yield from ((name, "missing", str(trees)) for name, trees in found.missing.items())
    yield from ((name, "dropped", "") for name in found.dropped)


def methods_text(found: SetAgreement) -> str:
    """The paragraph, a blank line, and the references."""
    options = found.options
    sentences = [
        _opening(found),
        *_left_out(found),
        *(declared.method(options).replace(*_OF_ALL) for declared in options.in_use()),
        _method(found),
        _result(found),
    ]
    references = [CITATION] if found.trees == 2 else [BRYANT, CITATION]
    return "\n\n".join([" ".join(filter(None, sentences)), *references])


def _opening(found: SetAgreement) -> str:
    parts = found.labelled.source.parts
    files = [part.name for part in parts if part.path]
    source = listed(files) if len(files) <= MOST_FILES else counted(len(files), "file")
    return (
        f"We compared {found.trees:,} trees{source and f' from {source}'} as {found.rooting} "
        f"trees, with mastgui {VERSION}, treating polytomies as {found.polytomies}."
    )


def _left_out(found: SetAgreement) -> Iterator[str]:
    labelled = found.labelled
    if burnt := labelled.source.whole_count - len(labelled.source):
        yield f"We discarded {counted(burnt, 'tree')} as burn-in."
    if numbers := labelled.choice.tree_range:
        yield f"Only trees {numbers} of {labelled.source.whole_count:,} were considered."
    if labelled.too_small:
        small = counted(labelled.too_small, "tree")
        yield f"We left out {small} with fewer than {labelled.choice.min_taxa:,} taxa."
    if labelled.errors:
        yield f"We left out {counted(len(labelled.errors), 'tree')} that could not be used."
    if found.missing:
        more = "" if labelled.census.complete else "over "
        yield f"We left out {more}{taxa_count(len(found.missing))} that not every tree has."


def _method(found: SetAgreement) -> str:
    text = "The search used the algorithm of Kao et al. (2001)"
    if found.trees > 2:
        text += " on pairs of trees and the recurrence of Bryant (1997) on more"
    if found.options.soft:
        text += ", and an exact search of its own where there are polytomies"
    if found.rooting == "unrooted":
        text += ", under every root that could give a larger set"
    return f"{text}."


def _result(found: SetAgreement) -> str:
    if not found.shared:
        return f"{found.headline}."
    whole = f"of the {found.shared:,} taxa that all the trees share"
    amount = f"The {found.subtree_name} has {found.size:,} {whole}"
    if found.exact:
        return f"{amount} ({percentage(found.size, found.shared)})."
    return (
        f"The search was stopped early. {amount}, so the maximum is at least {found.size:,} and "
        f"at most {found.upper_bound:,}."
    )
