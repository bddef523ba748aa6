"""Seeded pairs of labelled trees, of every kind that the engine takes."""

import numpy as np

from engine import LabelledTree
from engine.trees import contract, reroot
from tests.references.trees import leaves_of, random_parents, random_phylogeny


def labelled_anywhere(rng, nodes, labels):
    parent = random_parents(rng, rng.randint(1, nodes))
    inner, leaves = rng.choice([0, 0.2, 0.6, 1]), set(leaves_of(parent))
    chances = [0.9 if node in leaves else inner for node in range(len(parent))]
    return LabelledTree(
        parent, [rng.randrange(labels) if rng.random() < p else -1 for p in chances]
    )


def on_leaves(parent, names):
    label = np.full(len(parent), -1)
    label[leaves_of(parent)] = names
    return LabelledTree(parent, label)


def blurred(rng, parent):
    """The tree with some inner branches collapsed."""
    keep = np.array([rng.random() < 0.7 for _ in parent])
    keep[[0, *leaves_of(parent)]] = True
    return contract(parent, keep).parent


def leaf_pair(rng, leaves):
    """Unrelated or similar trees, with names that may repeat or be missing."""
    leaves = rng.randint(1, leaves)
    distinct = rng.choice([leaves, leaves, leaves, max(1, leaves // 2), 2])
    names = [leaf % distinct for leaf in range(leaves)]
    parent = random_phylogeny(rng, leaves)
    if rng.random() < 0.5:
        parent2, names2 = random_phylogeny(rng, leaves), rng.sample(names, leaves)
    else:
        parent, parent2, names2 = blurred(rng, parent), blurred(rng, parent), list(names)
        for _ in range(rng.randrange(4)):
            one, other = rng.randrange(leaves), rng.randrange(leaves)
            names2[one], names2[other] = names2[other], names2[one]
    if rng.random() < 0.3:
        names2[rng.randrange(leaves)] = rng.choice([-1, distinct])
    return on_leaves(parent, names), on_leaves(parent2, names2)


def any_pair(rng, nodes):
    if rng.random() < 0.5:
        return leaf_pair(rng, (nodes + 1) // 2)
    labels = rng.choice([1, 2, 3, nodes // 2, nodes])
    return labelled_anywhere(rng, nodes, labels), labelled_anywhere(rng, nodes, labels)


def some_weights(rng, first, second):
    heaviest = rng.choice([None, None, 5, 10**12])
    labels = max(len(first.counts), len(second.counts))
    return heaviest and [rng.randint(1, heaviest) for _ in range(labels)]


def ladder(names):
    inner = len(names) - 1
    parent = np.concatenate([np.arange(-1, inner), np.arange(inner - 1, -1, -1)])
    return LabelledTree(parent, [-1] * inner + list(names))


def unrooted_pair(rng, leaves):
    """A `leaf_pair` with the second tree's root moved, which may leave a one-child node."""
    first, second = leaf_pair(rng, leaves)
    parent, origin, _ = reroot(second.parent, rng.randrange(len(second.parent)), True)
    return first, LabelledTree(parent, np.where(origin >= 0, second.label[origin], -1))
