"""Outlines, common clades and blocks, against sets of leaves."""

import numpy as np

from engine.trees.blocks import Blocks
from engine.trees.common_clades import CommonClades
from engine.trees.outline import shared_pair
from tests.engine.agreement.soft.cases import clades, conflicts, flattened, random_case


def pairs():
    return (shared_pair(*random_case(seed, most=16)[:2])[0] for seed in range(1, 80))


def crosses(one, other):
    return one & other not in (0, one, other)


def splits(outline):
    below = clades(outline.tree())
    return {min(clade, below[0] ^ clade) for clade in below}


def test_rerooting_keeps_the_splits():
    for pair in pairs():
        tree = pair.second
        for place in range(1, pair.size):
            assert splits(tree.rooted_between(place)) == splits(tree)
            assert 1 << place in _children_of_root(tree.beside(place).tree())


def _children_of_root(tree):
    return [clade for clade, above in zip(clades(tree), tree.parent, strict=True) if above == 0]


def test_a_tree_without_its_surplus_is_binary():
    for pair in pairs():
        assert pair.restricted(~(pair.first.surplus() | pair.second.surplus())).is_binary(True)


def test_common_clades_are_those_that_cross_none():
    for pair in pairs():
        every = clades(pair.first.tree()) + clades(pair.second.tree())
        expected = {one for one in every if not any(crosses(one, other) for other in every)}
        above = CommonClades(pair.first.clades(), pair.second.clades()).above
        found = {every[node]: every[up] for node, up in enumerate(above) if up >= 0}
        assert {every[0], *found} == expected
        for clade, parent in found.items():
            assert parent == min(c for c in expected if c != clade and c & clade == clade)


def test_every_block_has_a_conflict_and_comes_after_those_inside_it():
    for pair in pairs():
        blocks = Blocks(pair)
        later = {blocks.top}
        for block in reversed(range(len(blocks))):
            assert conflicts(*(tree.tree() for tree in blocks.pair(block)), unrooted=False)
            assert blocks.slot_of_block[block] in later
            later.update(range(blocks.top)[blocks.slots(block)])
        assert bool(len(blocks)) == bool(conflicts(*(tree.tree() for tree in pair), False))


def test_leaves_with_the_same_two_parents_share_a_slot():
    pair, _, _ = shared_pair(flattened([[[0, 1, 2], 3], 4]), flattened([[0, 1, [2, 3]], 4]))
    blocks = Blocks(pair)
    assert blocks.own_weights(np.ones(5, np.int64)).tolist() == [2, 1, 1, 1]
