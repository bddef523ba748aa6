"""The subtree and the displayed trees as files."""

from dataclasses import replace

import dendropy
import pytest

from mastgui.figure.view import View
from mastgui.formats import read_trees
from mastgui.outputs.data import write_displayed_trees, write_subtree
from tests.formats.helpers import refusal
from tests.outputs.helpers import AGREEING, compared, laid_out

SCHEMAS = [("out.nwk", "newick"), ("out.NEX", "nexus")]


@pytest.mark.parametrize(("name", "schema"), SCHEMAS)
@pytest.mark.parametrize(
    ("side", "lengths"),
    [
        (0, dict(zip(AGREEING, [3, 3, 1, 1, 4], strict=True))),
        (1, dict(zip(["a 1", *AGREEING[1:]], [1, 1, 2, 2, 11], strict=True))),
    ],
)
def test_the_subtree_has_one_side_s_names_and_summed_lengths(name, schema, side, lengths, tmp_path):
    write_subtree(compared(), tmp_path / name, side)
    with open(tmp_path / name, encoding="utf-8") as file:
        tree = dendropy.Tree.get(file=file, schema=schema)
    assert {leaf.taxon.label: leaf.edge.length for leaf in tree.leaf_node_iter()} == lengths
    assert tree.is_rooted or schema == "newick"


@pytest.mark.parametrize(
    ("tree", "rooting", "mark"),
    [
        ("((a,b),c);", "rooted", ""),
        ("(a,b,c);", "unrooted", ""),
        ("(a,b,c);", "rooted", "[&R] "),
        ("((a,b),c);", "unrooted", "[&U] "),
    ],
)
def test_newick_has_a_rooting_mark_only_where_it_is_needed(tree, rooting, mark, tmp_path):
    write_subtree(compared(tree, tree, rooting=rooting), tmp_path / "out")
    assert (tmp_path / "out").read_text() == f"{mark}{tree}\n"


def test_sums_are_written_without_rounding_noise(tmp_path):
    write_subtree(compared("((a:0.1,x:1):0.2,b:0.12345678901234);", "(a,b);"), tmp_path / "out")
    assert (tmp_path / "out").read_text() == "(a:0.3,b:0.12345678901234);\n"


def test_a_bound_is_not_called_the_maximum(tmp_path):
    write_subtree(replace(compared(), exact=False), tmp_path / "out.nex")
    assert read_trees(tmp_path / "out.nex")[0].name == "best agreement subtree so far"


def test_no_subtree_writes_no_file(tmp_path):
    assert "share no taxa" in refusal(write_subtree, compared("(a,b);", "(c,d);"), tmp_path / "out")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "schema"), SCHEMAS)
def test_displayed_trees_have_the_order_on_screen(name, schema, tmp_path):
    layout = laid_out(View(rotated=frozenset({(0, 0)})))
    write_displayed_trees(layout, tmp_path / name)
    trees = read_trees(tmp_path / name)
    assert trees.format == schema
    for tree, side, drawn in zip(trees, layout.comparison.sides, layout.sides, strict=True):
        assert tree.leaf_names == tuple(side.tree.names[node] for node in drawn.row_nodes)
        assert tree.lengths[1:].sum() == side.tree.lengths[1:].sum()
    assert trees[0].leaf_names != layout.comparison.first.tree.leaf_names
    assert "95/90" in trees[0].support_texts


def test_displayed_trees_keep_hidden_taxa(tmp_path):
    write_displayed_trees(laid_out(View(subtree_only=True)), tmp_path / "out")
    assert [len(tree.leaves) for tree in read_trees(tmp_path / "out")] == [7, 7]
