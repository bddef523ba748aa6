"""Newick and NEXUS text that any reader takes back with the same names."""

import re
from collections.abc import Iterable, Iterator, Sequence

from mastgui.common.chunks import CHUNK
from mastgui.common.text import one_line
from mastgui.phylogeny import Phylogeny

# Underscores are quoted too, since by the standard a bare one stands for a space.
_PLAIN = re.compile(r"[A-Za-z0-9.]*")
_ROOTING = {True: "[&R] ", False: "[&U] ", None: ""}


def newick_text(trees: Phylogeny | Iterable[Phylogeny]) -> str:
    """One line a tree."""
    return "".join(newick_pieces([trees] if isinstance(trees, Phylogeny) else trees))


def nexus_text(trees: Phylogeny | Iterable[Phylogeny]) -> str:
    """A TAXA block and a TREES block."""
    return "".join(nexus_pieces([trees] if isinstance(trees, Phylogeny) else list(trees)))


def newick_pieces(trees: Iterable[Phylogeny]) -> Iterator[str]:
    for tree in trees:
        yield _ROOTING[tree.rooted]
        yield from _nodes(tree)
        yield ";\n"


def nexus_pieces(trees: Sequence[Phylogeny]) -> Iterator[str]:
    taxa = {tree.names[leaf]: None for tree in trees for leaf in tree.leaves.data}
    taxa.pop("", None)
    yield "#NEXUS\n\n"
    if taxa:
        yield f"BEGIN TAXA;\n\tDIMENSIONS NTAX={len(taxa)};\n\tTAXLABELS\n"
        yield from (f"\t\t{quoted(name)}\n" for name in taxa)
        yield "\t;\nEND;\n\n"
    yield "BEGIN TREES;\n"
    for number, tree in enumerate(trees, 1):
        yield f"\tTREE {quoted(tree.name or f'tree{number}')} = "
        yield from newick_pieces([tree])
    yield "END;\n"


def quoted(name: str) -> str:
    if _PLAIN.fullmatch(name):
        return name
    return "'" + one_line(name).replace("'", "''") + "'"


def _nodes(tree: Phylogeny) -> Iterator[str]:
    parent, is_leaf, lengths = tree.parent.data, tree.is_leaf.data, tree.lengths.data
    last = tree.node_count - 1
    parts: list[str] = []
    for node in range(last + 1):
        if not is_leaf[node]:
            parts.append("(")
            continue
        parts.append(quoted(tree.names[node]) + _length(lengths[node]))
        # Close the clades that end with this leaf: those below the next node's parent.
        above, until = parent[node], parent[node + 1] if node < last else -1
        while above != until:
            parts.append(f"){_inner_label(tree, above)}{_length(lengths[above])}")
            above = parent[above]
        if node < last:
            parts.append(",")
        if len(parts) >= CHUNK:
            yield "".join(parts)
            parts.clear()
    yield "".join(parts)


def _inner_label(tree: Phylogeny, node: int) -> str:
    name = quoted(tree.names[node])
    support = (tree.support_texts and tree.support_texts[node]) or _number(tree.supports.item(node))
    return f"{name}[&support={support}]" if name and support else name or support


def _length(value: float) -> str:
    # `a:1,5` could be a decimal comma, so a whole number keeps its `.0`.
    return f":{value!r}" if value == value else ""


def _number(value: float) -> str:
    return repr(value).removesuffix(".0") if value == value else ""
