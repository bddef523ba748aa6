import random
from dataclasses import replace

import numpy as np
import pytest

from mastgui import InputError, compare
from mastgui.analysis.notice import Topic
from tests.analysis.helpers import compared, random_tree, said, splits, top_groups

STAR = "(a,b,(c,d),e,f);"


@pytest.mark.parametrize("threshold", [0.7, 70])
@pytest.mark.parametrize(
    ("weak", "strong"),
    [
        ("69", "70"),
        ("0.69", "0.7"),
        ("690", "700"),
        ("99/60", "20/95"),
        (":1[60]", ":1[95]"),
        ("[&prob=0.6]", "[&prob=0.95]"),
        ("[&posterior=0.6]", "[&posterior=1.0]"),
    ],
)
def test_supports_on_any_scale(weak, strong, threshold):
    result = compared(f"((a,b){weak},(c,d){strong},e,f);", STAR, min_support=threshold)
    assert (result.size, result.first.collapsed) == (6, 1)
    assert said(result, "first tree", "collapsed 1 of 2 inner branches")
    assert said(result, "second tree", "no support values")
    assert said(result, "identical in topology after collapsing")


def test_a_length_at_the_threshold_goes_and_depths_stay():
    result = compared("((a:1,b:0):0.5,(c:1,d:1):0.6,e:0,f:1);", STAR, min_length=0.5)
    assert result.size == 6
    drawn = result.first.tree
    assert drawn.lengths[drawn.names.index("a")] == 1.5


def test_collapsing_can_lower_the_size():
    pair = "(((a,b)10,c)99,d);", "(((a,b)99,c)99,d);"
    assert (compared(*pair).size, compared(*pair, min_support=50).size) == (4, 3)


def test_collapsing_does_not_change_the_choice_of_rooting():
    assert compared(*["((a,b)10,(c,d)99);"] * 2, min_support=50).rooting == "rooted"


def test_the_branches_at_the_root_are_one_only_without_a_root():
    pair = ["((a:1,b:1)10:1,(c:1,d:1):1);"] * 2
    assert top_groups(compared(*pair, min_support=50).first.tree) == ["a", "b", "cd"]
    unrooted = compared(*pair, min_support=50, rooting="unrooted").first
    assert (top_groups(unrooted.tree), unrooted.collapsed) == (list("abcd"), 1)
    assert compared(*pair, min_length=1.5, rooting="unrooted").first.collapsed == 0


def test_just_the_short_splits_go_wherever_the_root_is():
    rng = random.Random(5)
    for _ in range(200):
        source = random_tree(rng, rng.randint(4, 10))
        count, root = len(source.leaves), rng.choice([None, rng.randrange(source.node_count)])
        result = compare(source, source, rooting="unrooted", min_length=1, root_first=root)
        before = splits(source, source.lengths)
        stay = {k for k, parts in before.items() if sum(parts) > 1 or len(k) in (1, count - 1)}
        for side in result.sides:
            assert set(splits(side.tree, side.tree.lengths)) == stay
            assert side.collapsed == len(before) - len(stay)


def test_a_named_inner_node_stays_when_it_is_a_taxon():
    pair = ["(((a:1,b:1)X:0,c:1):0,d:1);"] * 2
    result = compared(*pair, labels="all", min_length=0)
    assert ("X" in result.agreement, result.first.collapsed) == (True, 1)


@pytest.mark.parametrize(("length", "advice"), [("0", 0), ("0.000001", 0.000002)])
def test_many_zero_length_branches_are_pointed_out(length, advice):
    pair = f"(((a:1,b:1):{length},c:1):{length},(d:1,e:1):1);", "[&R](a,b,c,(d,e));"
    assert said(compared(*pair), "first tree", "2 of 3", "zero length")
    remedies = [notice.remedy.changes for notice in compared(*pair).notices if notice.remedy]
    assert remedies == [{"min_length": advice}]
    mended = compared(*pair, min_length=2e-6)
    assert mended.size == 5
    assert not said(mended, "zero length")


def test_lengths_that_are_all_zero_say_nothing():
    source = random_tree(random.Random(1), 12)
    source = replace(source, lengths=np.zeros(source.node_count))
    assert not said(compare(source, source), "zero length")


@pytest.mark.parametrize(
    "options",
    [{"min_support": -1}, {"min_support": 101}, {"min_length": np.nan}, {"min_length": "1"}],
)
def test_a_senseless_threshold_is_refused(options):
    with pytest.raises(InputError, match="minimum"):
        compared(STAR, STAR, **options)


def test_test_statistics_are_not_taken_for_supports():
    result = compared("((a,b)3.2,(c,d)1523.5,e,f);", STAR, min_support=70)
    assert result.first.collapsed == 0
    assert said(result, "first tree", "scale is unknown")


def three(*labels):
    return "((a,b){},(c,d){},(e,f){},g);".format(*labels)


@pytest.mark.parametrize(
    ("labels", "scale", "collapsed"),
    [
        ((500, 340, 500), 500, 1),
        ((491, 360, 498), 500, 0),
        ((200, 130, 198), 200, 1),
        ((2000, 1300, 2000), 2000, 1),
        ((20, 19, 20), 20, 0),
        ((50, 30, 50), 100, 3),
    ],
)
def test_counts_of_replicates(labels, scale, collapsed):
    result = compared(three(*labels), STAR, min_support=70)
    assert result.first.collapsed == collapsed
    assert said(result, "first tree", f"scale of 0 to {scale}")


def test_each_tree_can_have_its_own_value_and_scale():
    pair = [three("100/62.5", "100/81.2", "60/44.8")] * 2
    result = compared(*pair, min_support=70, support_value_second=2)
    assert (result.first.collapsed, result.second.collapsed) == (1, 2)
    assert said(result, "first tree", "the first of 2 values", "whole numbers")
    assert said(result, "second tree", "the second of 2 values", "as asked")
    result = compared(*pair, min_support=70, support_scale_first=80)
    assert (result.first.collapsed, result.second.collapsed) == (0, 1)
    assert said(result, "first tree", "above the scale")
    with pytest.raises(InputError, match='no support value "3"; its branches have 1 and 2'):
        compared(*pair, min_support=70, support_value=3)


def test_a_value_can_be_chosen_by_its_name():
    text = three(*(f"[&posterior=1,bootstrap={value}]" for value in (50, 60, 90)))
    assert compared(text, STAR, min_support=70).first.collapsed == 0
    assert compared(text, STAR, min_support=70, support_value="Bootstrap").first.collapsed == 2


def test_a_threshold_that_removes_every_branch_is_pointed_out():
    notices = compared(three(30, 41, 52), STAR, min_support=70).notices
    assert [notice.topic for notice in notices].count(Topic.DOUBTFUL_SUPPORTS) == 1
    assert said(compared(three(30, 41, 52), STAR, min_support=70), "every inner branch", "52")
    assert said(compared(three(30, 41, ""), STAR, min_support=70), "every branch that has")
    assert said(compared(three(":1", ":2", ":3"), STAR, min_length=3), "every inner branch")
    assert not said(compared(three(30, 41, 72), STAR, min_support=70), "every")


@pytest.mark.parametrize("mark", ["*/98", "<50", "99|1"])
def test_marks_that_are_not_read_as_supports_are_pointed_out(mark):
    text = f"(((a,b){mark},c)80,(d,e)90);"
    assert said(compared(text, text, min_support=70), "no support was read", mark)
