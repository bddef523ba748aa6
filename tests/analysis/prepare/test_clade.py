"""Comparing one clade alone."""

import pytest

from mastgui import InputError
from tests.analysis.helpers import assert_agrees, compared, top_groups

FIRST = "((((a:1,b:1):1,c:1)'Inner; c__Y':1,d:1):1,(e:1,(f:1,(g:1,h:1):1):1):1);"
SECOND = "((e:1,(f:1,(g:1,(h:1,((a:1,c:1):1,b:1):1):1):1):1):1,d:1);"


@pytest.mark.parametrize("clade", ["Inner", "inner", "c__Y", ["a", "b", "c"], ["b", "c"]])
def test_by_name_by_its_taxa_or_by_two_of_them(clade):
    result = compared(FIRST, SECOND, clade=clade)
    assert (result.size, result.shared) == (2, 3)
    assert [sorted(side.tree.leaf_names) for side in result.sides] == [["a", "b", "c"]] * 2
    assert_agrees(result)


def test_a_clade_of_the_second_tree_keeps_its_distances_in_the_first():
    result = compared(FIRST, SECOND, clade=["a", "b", "c", "h"], drop="b", core=True)
    assert (result.core, result.dropped) == (("a", "c", "h"), ("b",))
    assert result.first.tree.lengths[-1] == 4


def test_the_root_is_placed_before_the_clade_is_cut_out():
    assert compared(FIRST, SECOND, clade=["f", "h"], outgroup="e").shared == 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"clade": "Innr"}, "in neither tree"),
        ({"clade": "Inner", "keep": "e"}, "outside the clade"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(InputError, match=cause):
        compared(FIRST, SECOND, **options)


def test_a_dropped_taxon_does_not_widen_the_clade():
    star = "(((a,b),c),(d,e),(f,g));"
    assert compared(star, star, clade=list("cdef"), drop="g").shared == 4
    assert any("every taxon" in each for each in compared(star, star, clade=list("cdf")).notices)


@pytest.mark.parametrize("order", [1, -1])
def test_an_unrooted_clade_is_drawn_from_its_stem_on_either_side(order):
    pair = ("(x,y,((a,b),(c,d)));", "(a,b,((c,d),(x,y)));")[::order]
    result = compared(*pair, clade=list("abcd"))
    assert [top_groups(side.tree) for side in result.sides] == [["ab", "cd"]] * 2
