import random
from dataclasses import replace

import numpy as np
import pytest

from engine.trees import root_path_sums
from mastgui import InputError, compare
from mastgui.analysis.prepare.reshaping import RootPosition, rerooted
from tests.analysis.helpers import (
    assert_agrees,
    compared,
    random_tree,
    said,
    splits,
    top_groups,
    tree,
)

LADDER = "(a,(b,(c,(d,e))));"
TRIPOD = "(e,d,(c,(b,a)));"


@pytest.mark.parametrize(
    ("first", "second", "rooting", "why"),
    [
        (LADDER, LADDER, "rooted", "each tree has 2 branches at its base"),
        (LADDER, TRIPOD, "unrooted", "the second tree has 3 branches"),
        ("[&U]" + LADDER, LADDER, "unrooted", "the first tree is marked as unrooted"),
        (LADDER, "[&R]" + TRIPOD, "rooted", "the second tree is marked as rooted"),
    ],
)
def test_auto_is_rooted_only_if_both_trees_are(first, second, rooting, why):
    result = compared(first, second)
    assert result.rooting == rooting
    assert why in result.rooting_reason


def test_a_spare_pair_of_brackets_is_no_root():
    assert compared("((a,b,(c,d)));", "((a,b),(c,d));").rooting == "unrooted"


def test_a_rooting_that_is_asked_for_wins():
    assert compared(LADDER, TRIPOD, rooting="rooted").size == 2
    result = compared(LADDER, "(e,(d,(c,(b,a))));", rooting="unrooted")
    assert (result.size, result.rooting_reason) == (5, "Compared as unrooted trees, as asked.")


def test_the_second_tree_is_rerooted_to_match_the_first():
    result = compared(LADDER, TRIPOD)
    assert result.first.tree is result.first.source
    assert top_groups(result.second.tree) == ["a", "bcde"]
    assert said(result, "second tree", "rerooted to match")


def test_a_root_that_matches_already_is_left_alone():
    result = compared(TRIPOD, "(d,((a,b),c),e);")
    assert result.second.tree is result.second.source
    assert not said(result, "rerooted")


def test_the_first_tree_follows_a_root_picked_on_the_second():
    result = compared(TRIPOD, TRIPOD, root_second=tree(TRIPOD).names.index("c"))
    assert [top_groups(side.tree) for side in result.sides] == [["abde", "c"]] * 2
    assert result.first.rerooted


def test_a_branch_of_a_rerooted_tree_can_be_picked_again():
    drawn = compared(TRIPOD, TRIPOD, outgroup="a").first
    for node in range(1, drawn.tree.node_count):
        again = compared(TRIPOD, TRIPOD, root_first=int(drawn.branch[node])).first.tree
        assert top_groups(again) == top_groups(rerooted(drawn.tree, RootPosition(node)).tree)


def test_larger_unrooted_pairs_are_drawn_with_one_rooted_subtree():
    rng = random.Random(1)
    for _ in range(60):
        assert_agrees(compare(random_tree(rng, 20), random_tree(rng, 22), rooting="unrooted"))


def test_rerooting_keeps_each_split_with_its_length_and_support():
    rng = random.Random(3)
    for _ in range(300):
        old = random_tree(rng, rng.randint(3, 9))
        by_split = {split: rng.random() for split in splits(old, old.lengths)}
        numbered = splits(old, np.arange(old.node_count, dtype=float))
        supports = np.full(old.node_count, np.nan)
        for split, nodes in numbered.items():
            supports[np.array(nodes, int)] = by_split[split]
        old = replace(old, supports=supports, support_texts=tuple(map(str, supports)))
        node = rng.randrange(old.node_count)
        new = rerooted(
            old, RootPosition(node, 0.25 if old.is_leaf[node] else rng.choice([None, 0.25]))
        )
        assert sorted(new.tree.leaf_names) == sorted(old.leaf_names)
        lengths = [{k: sum(v) for k, v in splits(t, t.lengths).items()} for t in (old, new.tree)]
        assert lengths[1] == pytest.approx(lengths[0])
        found = splits(new.tree, new.tree.supports)
        assert {k: set(v) for k, v in found.items()} == {k: {v} for k, v in by_split.items()}
        assert new.tree.support_texts[1:] == tuple(map(str, new.tree.supports[1:]))


def test_a_support_written_on_one_side_of_the_old_root_survives():
    newick = "(((a,b)70,c)90,(d,(e,f)80));"
    for outgroup in "af":
        drawn = compared(newick, newick, outgroup=outgroup).first.tree
        assert splits(drawn, drawn.supports)[frozenset("def")] == [90]


@pytest.mark.parametrize(
    ("newick", "outgroup", "groups"),
    [
        (TRIPOD, ["a"], ["a", "bcde"]),
        (TRIPOD, ["d", "e"], ["abc", "de"]),
        (LADDER, ["a", "b"], ["ab", "cde"]),
        (LADDER, ["A"], ["a", "bcde"]),
        ("((a,b,c),d,(e,f));", ["a", "b"], ["a", "b", "c", "def"]),
    ],
)
def test_outgroup(newick, outgroup, groups):
    result = compared(newick, newick, outgroup=outgroup)
    assert top_groups(result.second.tree) == groups
    assert (result.rooting, result.second.tree.rooted) == ("rooted", True)
    assert "outgroup" in result.rooting_reason
    assert not said(result, "not a clade")


def test_an_outgroup_that_is_no_clade_gets_a_notice():
    result = compared(*["((a,(b,c)),d,((e,f),g));"] * 2, outgroup=["a", "b"])
    assert top_groups(result.first.tree) == ["abc", "defg"]
    assert said(result, "not a clade", "1 taxon")


def test_an_outgroup_may_be_partly_missing():
    result = compared(TRIPOD, "(e,d,(c,b));", outgroup=["a", "b"])
    assert top_groups(result.second.tree) == ["b", "cde"]
    assert said(result, "second tree", '"a"')


def test_the_midpoint_is_as_far_from_the_leaves_on_two_sides():
    rng = random.Random(4)
    for _ in range(200):
        source = random_tree(rng, rng.randint(4, 9))
        if len(source.leaves) < 2:
            continue
        drawn = compare(source, source, midpoint=True).first.tree
        depth = root_path_sums(drawn.parent, np.nan_to_num(drawn.lengths))
        deepest = np.flatnonzero(drawn.is_leaf & np.isclose(depth, depth.max()))
        tops = np.flatnonzero(drawn.parent == np.argmax(np.bincount(drawn.parent[1:]) > 1))
        assert len(set(np.searchsorted(tops, deepest, "right"))) > 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"outgroup": "z"}, 'first tree: the outgroup "z" is not in this tree'),
        ({"outgroup": list("abcde")}, "holds every taxon"),
        ({"midpoint": True}, "no branch lengths"),
        ({"midpoint": True, "outgroup": "a"}, "not both"),
        ({"root_second": 99}, "no node 99"),
        ({"rooting": "sideways"}, "one of auto, rooted, unrooted"),
        ({"rooting": "unrooted", "labels": "all"}, "only as rooted"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        compared(LADDER, TRIPOD, **options)


@pytest.mark.parametrize("side", [0, 1])
def test_the_only_real_root_stays_on_either_side(side):
    pair = [TRIPOD, TRIPOD]
    pair[side] = LADDER
    result = compared(*pair)
    assert result.rooting == "unrooted" and result.sides[1 - side].rerooted
    assert result.agreement == result.first.source.leaf_names
    assert result.sides[side].tree is result.sides[side].source
    assert_agrees(result)


def test_the_midpoint_of_one_remaining_leaf():
    pair = "(a:1,b:2,c:1);", "((a:1):1,((b:1):1):1);"
    assert compared(*pair, drop="a", midpoint=True, rooting="unrooted").agreement == ("b",)
