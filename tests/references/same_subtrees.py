"""Digests of the subtrees of seeded pairs. It needs only the engine's public names.

Pairs are made from `random()` alone, which every Python keeps the same for a seed.
"""

import random
import zlib

from engine import LabelledTree, rooted_agreement, unrooted_agreement

KINDS = {
    "small, rooted": (rooted_agreement, 40, 300),
    "small, unrooted": (unrooted_agreement, 30, 150),
    "large, rooted": (rooted_agreement, 16_000, 8),
    "large, unrooted": (unrooted_agreement, 12_000, 5),
}
"""The search, the most leaves, and the number of pairs."""


def digest(kind):
    (solve, most, pairs), code = KINDS[kind], 0
    for seed in range(pairs):
        draw = random.Random(seed).random
        leaves = most - int(draw() * most * (0.3 if most > 1_000 else 0.9))
        names = [leaf // (3 if seed % 4 == 3 else 1) for leaf in range(leaves)]
        moved = [name if draw() > (0.1, 1)[seed % 2] else int(draw() * leaves) for name in names]
        inner = 0.2 if solve is rooted_agreement and seed % 5 == 4 else 0
        trees = [_tree(each, seed, (0, 0.4, 0.9)[seed % 3], inner, draw) for each in (names, moved)]
        weights = [1 + int(draw() * 3) for _ in range(leaves)] if seed % 7 == 2 else None
        found = solve(*trees, weights)
        code = zlib.crc32(repr((found.first.tolist(), found.second.tolist())).encode(), code)
    return code


def _tree(names, seed, collapsed, inner, draw):
    """The same splits for the same seed, but lost branches and inner labels differ."""
    split, parent, label, waiting = random.Random(-seed - 1).random, [], [], [(-1, 0, len(names))]
    while waiting:
        above, start, stop = waiting.pop()
        if stop - start == 1 or above < 0 or draw() >= collapsed:
            parent.append(above)
            label.append(names[start] if stop - start == 1 or draw() < inner else -1)
            above = len(parent) - 1
        if stop - start > 1:
            middle = start + 1 + int(split() ** 2 * (stop - start - 1))
            waiting += (above, middle, stop), (above, start, middle)
    return LabelledTree(parent, label)
