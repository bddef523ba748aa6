"""Seeded small trees with every trouble of real files, and a mix of options for them."""

import random
from math import isnan, nan
from typing import NamedTuple

from tests.references.split_trees import SplitTree, from_nodes
from tests.references.trees import children_of, leaves_of

TAXA = "abcdefgh"


class Written(NamedTuple):
    newick: str
    tree: SplitTree
    """A leaf's number is its place among the nodes in preorder."""
    names: dict
    rooted: bool


class Case(NamedTuple):
    reference: Written
    others: list
    options: dict
    """Keywords of `compare`."""


def mixed_case(seed, others=3):
    rng = random.Random(seed)
    # A few taxa with many copies make keeping hard; many taxa make everything else so.
    taxa = TAXA[:4] if rng.random() < 0.2 else TAXA
    aliases = {
        taxon: [taxon + end for end in "xy"[: rng.randint(1, 2)]]
        for taxon in rng.sample(taxa, rng.choice([0, 0, 1, 2]))
    }
    trees = [_written(rng, _names(rng, taxa, aliases)) for _ in range(1 + others)]
    options = {"links": [(taxon, name) for taxon in aliases for name in aliases[taxon]]}
    for draw in DRAWS:
        options |= draw(rng, sorted(set(trees[0].names.values())))
    return Case(trees[0], trees[1:], options)


def _rooting(rng, names):
    return {"rooting": rng.choice(["auto", "auto", "rooted", "unrooted"])}


def _root(rng, names):
    outgroup = rng.sample(names, rng.choice([1, 1, 2, 3]))
    return rng.choice([{}, {"midpoint": True}, {"outgroup": outgroup}])


def _support(rng, names):
    return {"min_support": rng.choice([None, None, 50, 0.7])}


def _length(rng, names):
    return {"min_length": rng.choice([None, None, 0, 0.3])}


def _drop_and_keep(rng, names):
    names = rng.sample(names, len(names))
    drop = rng.choice([0, 1, 2]) if len(names) > 5 else 0
    return {"drop": names[:drop], "keep": names[drop : drop + rng.choice([0, 0, 1, 2, 4])]}


def _reading(rng, names):
    return {"polytomies": rng.choice(["soft", "hard"])}


def _own_support(rng, names):
    return {"min_support_second": rng.choice([None, None, None, 0.9])}


DRAWS = (_rooting, _root, _support, _length, _drop_and_keep, _reading, _own_support)


def _names(rng, taxa, aliases):
    present = list(taxa) if len(taxa) < 6 else rng.sample(taxa, rng.choice([6, 7, 7, 8]))
    present += rng.choices(present, k=3 if len(taxa) < 6 else rng.choice([0, 0, 0, 1]))
    names = []
    spellings = {taxon: rng.choice([[taxon], aliases.get(taxon, [taxon])]) for taxon in taxa}
    for taxon in present:
        names.append(spellings[taxon][present[: len(names)].count(taxon) % len(spellings[taxon])])
    return rng.sample(names, len(names))


def _parents(rng, leaves):
    parent, widths = [], rng.choice([(2,), (2, 2, 2, 3), (2, 3, 4)])

    def grow(above, count):
        node = len(parent)
        parent.append(above)
        if count > 1:
            cuts = sorted(rng.sample(range(1, count), min(count, rng.choice(widths)) - 1))
            for start, end in zip([0, *cuts], [*cuts, count], strict=True):
                grow(node, end - start)

    grow(-1, leaves)
    return parent


def _written(rng, leaf_names):
    parent = _parents(rng, len(leaf_names))
    children, names = children_of(parent), dict(zip(leaves_of(parent), leaf_names, strict=True))
    no_length, no_support = (rng.choice([0, 0, 0, 0.2, 0.2, 0.2, 0.2, 1]) for _ in range(2))
    divisor = rng.choice([1, 100])
    lengths, supports = [nan] * len(parent), [nan] * len(parent)
    for node in range(1, len(parent)):
        if rng.random() >= no_length:
            lengths[node] = rng.choice([1, 1, 1, 1, 1, 0, -1]) * rng.uniform(0.01, 1)
        if children[node] and rng.random() >= no_support:
            supports[node] = rng.randrange(10, 101, 10) / divisor

    def text(node):
        label = names.get(node) or f"({','.join(map(text, children[node]))})"
        support = "" if isnan(supports[node]) else f"{supports[node]:g}"
        return label + support + ("" if isnan(lengths[node]) else f":{lengths[node]!r}")

    mark = rng.choice(["", "", "", "[&R]", "[&U]"])
    rooted = mark == "[&R]" if mark else len(children[0]) == 2
    tree = from_nodes(parent, lengths, supports, {leaf: leaf for leaf in names})
    return Written(f"{mark}{text(0)};", tree, names, rooted)
