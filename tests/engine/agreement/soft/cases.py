"""Seeded small pairs, and the definition of a compatible set in a few plain lines."""

import random
from itertools import combinations

from engine import LabelledTree


def random_tree(labels, rng, widest=4, tidy=False):
    """Unless `tidy`, it also has one-child nodes and unlabelled leaves."""
    forest = list(labels) + ([] if tidy else [-1] * rng.randrange(2))
    while len(forest) > 1:
        rng.shuffle(forest)
        count = rng.randint(2 if tidy or rng.random() < 0.9 else 1, widest)
        forest = [*forest[count:], forest[:count]]
    return flattened(forest[0])


def flattened(nested):
    parent, label, stack = [], [], [(nested, -1)]
    while stack:
        node, above = stack.pop()
        parent.append(above)
        label.append(-1 if isinstance(node, list) else node)
        if isinstance(node, list):
            stack.extend((child, len(parent) - 1) for child in reversed(node))
    return LabelledTree(parent, label)


def related_trees(size, rng, strays, collapsed=0.5):
    """One binary tree twice, with some labels exchanged and each copy's own branches lost."""
    seed, moved = rng.random(), list(range(size))
    for _ in range(strays):
        one, other = rng.randrange(size), rng.randrange(size)
        moved[one], moved[other] = moved[other], moved[one]

    def build(labels):
        joins, forest = random.Random(seed), [[label] for label in labels]
        while len(forest) > 1:
            parts = [part for _ in "ab" for part in forest.pop(joins.randrange(len(forest)))]
            forest.append(parts if rng.random() < collapsed else [parts])
        return flattened(forest[0])

    return build(range(size)), build(moved)


def random_case(seed, most=10):
    """Two trees and the weights of their labels: plain, varied, nearly equal or huge."""
    rng = random.Random(seed)
    size = rng.randint(1, most) if seed % 10 == 0 else rng.randint(most - 3, most)
    if seed % 3 == 0:
        trees = related_trees(size, rng, rng.randint(1, 3), rng.random() * 0.6)
    else:
        labels = [[k for k in range(size) if k == 0 or rng.random() < 0.97] for _ in "ab"]
        trees = [random_tree(own, rng, rng.randint(2, 5)) for own in labels]
    weigh = rng.choice(
        [
            lambda: 1,
            lambda: rng.randint(1, 9),
            lambda: size + 1 - rng.randrange(2),
            lambda: (1 << 49) - rng.randrange(2),
            lambda: 1000 - rng.randrange(2) + (rng.random() < 0.2) * (1 << 48),
        ]
    )
    return *trees, [weigh() for _ in range(size)]


def clades(tree, kept=None):
    """As bit sets of labels, restricted to those `kept`."""
    below = [
        0 if k < 0 or (kept is not None and k not in kept) else 1 << k for k in tree.label.tolist()
    ]
    for node, above in reversed(list(enumerate(tree.parent.tolist()))[1:]):
        below[above] |= below[node]
    return below


def conflicts(first, second, unrooted):
    """For each crossing pair of clades, the regions of which a compatible set misses one."""
    ones, others = clades(first), clades(second)
    shared = ones[0] & others[0]
    found = set()
    for one in {clade & shared for clade in ones}:
        for other in {clade & shared for clade in others}:
            regions = one & other, one & ~other, other & ~one, shared & ~(one | other)
            found.add(regions if unrooted else regions[:3])
    return [regions for regions in found if all(regions)]


def is_compatible(labels, crossings):
    kept = sum(1 << label for label in labels)
    return not any(all(region & kept for region in regions) for regions in crossings)


def heaviest(first, second, weights, unrooted):
    shared = sorted((set(first.label.tolist()) & set(second.label.tolist())) - {-1})
    crossings = conflicts(first, second, unrooted)
    sets = (kept for size in range(len(shared) + 1) for kept in combinations(shared, size))
    by_weight = sorted(((sum(weights[k] for k in kept), kept) for kept in sets), reverse=True)
    return next(weight for weight, kept in by_weight if is_compatible(kept, crossings))


def check_set(found, first, second, weights, unrooted):
    labels = first.label[found.first].tolist()
    assert labels == second.label[found.second].tolist()
    assert found.first.tolist() == sorted(set(found.first.tolist()))
    assert -1 not in labels
    assert found.weight == sum(weights[label] for label in labels)
    assert is_compatible(labels, conflicts(first, second, unrooted))


def wide_trees(width, rng):
    """Two unrelated trees of two levels, which no method settles soon."""
    orders = (rng.sample(range(width**2), width**2) for _ in "ab")
    return [flattened([order[at::width] for at in range(width)]) for order in orders]
