"""Files of many trees: logs that break off, damaged trees, slices for worker processes."""

import pickle

import pytest

from engine.runtime.control import Cancelled, Control
from mastgui.formats import parse_trees, read_trees
from tests.formats.helpers import assert_same, outline, outlines, refusal

LINE = "tree gen.{} [&lnP=-1] = [&U] (1[&r={{1,2}}]:0.5,('2':1,3:1):1e-3);\n"
HEAD = "#NEXUS\nbegin trees;\ntranslate 1 a, 2 b, 3 c;\n"


@pytest.mark.parametrize("after", ["", "\nend;\n", "\n" + LINE.format(30)])
def test_a_nexus_log_may_break_off_anywhere(after):
    whole = LINE.format(20)
    for cut in range(len("tree g"), len(whole) - 2):
        trees = parse_trees(HEAD + LINE.format(10) + whole[:cut] + after, "t")
        assert [outline(tree) for tree in trees] == ["(a,(b,c))"] * (1 + ("tree" in after))
        assert trees.notices == ("t: the tree on line 5 is cut off and was skipped.",), cut


@pytest.mark.parametrize("after", [0, 1, 2])
def test_a_newick_log_may_break_off_anywhere(after):
    whole = "(a[&r={1,2}]:0.5,('b':1,c:1):1e-3);"
    for cut in range(1, len(whole) - 1):
        trees = parse_trees(f"{whole}\n{whole[:cut]}" + f"\n{whole}" * after, "t")
        assert [outline(tree) for tree in trees] == ["(a,(b,c))"] * (1 + after), cut
        assert trees.notices == ("t: the tree on line 2 is cut off and was skipped.",)


def test_a_run_that_went_on_in_the_same_line_loses_only_the_cut_tree():
    trees = parse_trees(HEAD + LINE.format(10) + "tree gen.20 = (1:0." + LINE.format(30), "t")
    assert trees.tree_names == ("gen.10", "gen.30")


def test_a_wrapped_tree_that_lacks_a_bracket_is_not_taken_for_a_log():
    assert "still open" in refusal(parse_trees, "((a,b),\n(c,d);", "t")


def test_the_start_of_a_chain_is_pointed_out():
    assert "starting point" in parse_trees(HEAD + LINE.format(0) + LINE.format(10), "t").notices[0]


def test_a_damaged_tree_keeps_its_place_and_spares_the_others():
    trees = parse_trees("((a,b);\n(c,d);\n(e,f));\n(g,h);", "t")
    assert len(trees) == 4
    assert [outline(trees[index]) for index in (1, -1)] == ["(c,d)", "(g,h)"]
    assert "line 1" in refusal(trees.tree, 0)
    assert "line 3" in refusal(trees.tree, 2)
    with pytest.raises(IndexError):
        trees[4]


def test_titles_say_which_tree():
    assert parse_trees("(a,b);", "t")[0].title == "t"
    assert [tree.title for tree in parse_trees("(a,b);(a,b);", "t")] == ["t, tree 1", "t, tree 2"]


def test_a_slice_is_small_and_keeps_titles_names_and_lines():
    lines = [LINE.format(number) for number in range(1, 2001)]
    lines[1501] = "tree bad = (1,2));\n"
    trees = parse_trees(HEAD + "".join(lines), "t")
    sent = pickle.dumps(trees[1500:1503])
    part = pickle.loads(sent)
    assert len(sent) < 3000
    assert part[0].title == "t, tree 1501"
    assert_same(part[2], trees[1502])
    assert "line 1505" in refusal(part.tree, 1)
    assert trees[::-1][:2].tree_names == ("gen.2000", "gen.1999")
    assert len(trees[5:5]) == 0


def test_trees_pickle():
    tree = parse_trees("[&R] ((a:1,b:2)90/95:3,c);", "t")[0]
    assert_same(pickle.loads(pickle.dumps(tree)), tree)


def test_trees_outlive_their_file(tmp_path):
    path = tmp_path / "t"
    path.write_text("(a,b);(c,d);")
    trees = read_trees(path)
    path.unlink()
    assert outline(trees[1]) == "(c,d)"


def test_reading_can_be_cancelled():
    trees = parse_trees(f"(a,b);({'a,' * 100_000}a);", "t")
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        trees.tree(1, control)
    with pytest.raises(Cancelled):
        parse_trees("(a,b);", "t", control)


def test_tnt_trees():
    text = "tread 'Bob's (best)'\n(a (b c )=95 )*\n(a(b.1\n c'))*;\nttag-;\ntread (c (a b));"
    assert outlines(text) == ["(a,(b,c))", "(a,(b.1,c'))", "(c,(a,b))"]
    assert parse_trees(text, "t")[0].supports[2] == 95


def test_tnt_numbers_take_the_names_of_a_matrix():
    text = "mxram 100;\nxread 'x'\n2 3\na 01\nb 00\nc 11\n;\ntread (0 (2 1));"
    assert outlines(text) == ["(a,(c,b))"]


def test_tnt_without_its_command_and_cut_off():
    assert outlines("(a (b c));") == ["(a,(b,c))"]
    trees = parse_trees("tread\n(a (b c))*\n(a (b", "t")
    assert (trees.format, len(trees)) == ("tnt", 1)
    assert "line 3" in trees.notices[0]
