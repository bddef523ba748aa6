"""Depth is never a reason to fail. Size is, past the stated limits."""

import gzip

import pytest

from mastgui.formats import parse_trees, read_trees
from mastgui.formats.dendropy_trees import from_dendropy, to_dendropy
from mastgui.formats.io import limits
from mastgui.formats.writing import newick_text, nexus_text
from tests.formats.helpers import refusal, tree_of

DEPTH = 20_000
NEWICK = "(a," * DEPTH + "a" + ")" * DEPTH + ";"
NEXML_STEP = (
    '<node id="n{1}" label="a"/><node id="l{0}" label="a"/>'
    '<edge source="n{0}" target="l{0}"/><edge source="n{0}" target="n{1}"/>'
)
LADDERS = {
    "newick": NEWICK,
    "nexus": f"#NEXUS begin trees; tree t = {NEWICK} end;",
    "tnt": f"tread {NEWICK.replace(',', ' ')}",
    "jplace": f'{{"fields": [], "tree": "{NEWICK}"}}',
    "auspice": '{"tree":'
    + '{"children":[{"name":"a"},' * DEPTH
    + '{"name":"a"}'
    + "]}" * DEPTH
    + "}",
    "phyloxml": "<phyloxml><phylogeny>"
    + "<clade><clade><name>a</name></clade>" * DEPTH
    + "<clade><name>a</name></clade>"
    + "</clade>" * DEPTH
    + "</phylogeny></phyloxml>",
    "nexml": '<nexml><tree><node id="n0"/>'
    + "".join(NEXML_STEP.format(step, step + 1) for step in range(DEPTH))
    + "</tree></nexml>",
}


def assert_ladder(tree):
    assert tree.parent.tolist() == [-1, *(2 * (node // 2) for node in range(2 * DEPTH))]
    assert tree.leaf_names == ("a",) * (DEPTH + 1)


@pytest.mark.parametrize("format", LADDERS)
def test_a_deep_ladder_is_read(format):
    trees = parse_trees(LADDERS[format], "t")
    assert trees.format == format
    assert_ladder(trees[0])


def test_a_deep_ladder_is_written_and_passes_through_dendropy():
    tree = tree_of(NEWICK)
    assert newick_text(tree) == NEWICK + "\n"
    assert_ladder(tree_of(nexus_text(tree)))
    assert_ladder(from_dendropy(to_dendropy(tree)))


@pytest.mark.parametrize("format", LADDERS)
def test_the_limit_on_nodes(format, monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 100)
    assert "more nodes than the limit" in refusal(parse_trees, LADDERS[format], "t")


def test_the_limit_on_trees(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STATEMENTS", 10)
    assert "more trees" in refusal(parse_trees, "(a,b);" * 11, "t")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_on_bytes(pack, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    (tmp_path / "t").write_bytes(pack(NEWICK.encode()))
    assert "larger than the limit" in refusal(read_trees, tmp_path / "t")


def test_the_limit_on_growth(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FREE_GROWTH_BYTES", 1 << 20)
    (tmp_path / "t").write_bytes(gzip.compress(b" " * (8 << 20)))
    assert "times its size" in refusal(read_trees, tmp_path / "t")
