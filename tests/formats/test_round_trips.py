"""What we write, we and DendroPy read back."""

import random
from dataclasses import replace

import dendropy
import pytest

from mastgui.formats import parse_trees
from mastgui.formats.dendropy_trees import from_dendropy, to_dendropy
from mastgui.formats.writing import newick_text, nexus_text, quoted
from tests.formats.helpers import assert_same, awkward_tree, present, tree_of

WRITERS = {"newick": newick_text, "nexus": nexus_text}


def samples(count, schema="nexus"):
    """Newick has no place for a rooting mark."""
    rng = random.Random(3)
    trees = (awkward_tree(rng, rng.randint(1, 12)) for _ in range(count))
    return (tree if schema == "nexus" else replace(tree, rooted=None) for tree in trees)


@pytest.mark.parametrize("schema", WRITERS)
def test_we_read_what_we_write(schema):
    for tree in samples(1500, schema):
        (found,) = parse_trees(WRITERS[schema](tree), "t")
        assert_same(found, tree)


@pytest.mark.parametrize("schema", WRITERS)
def test_several_trees_in_one_text(schema):
    trees = [tree for tree in samples(200, schema) if tree.node_count > 1]
    for found, tree in zip(parse_trees(WRITERS[schema](trees), "t"), trees, strict=True):
        assert_same(found, tree)


@pytest.mark.parametrize("schema", WRITERS)
def test_dendropy_reads_what_we_write(schema):
    for tree in samples(200, schema):
        text = WRITERS[schema](tree)
        found = dendropy.Tree.get(data=text, schema=schema, preserve_underscores=True)
        assert_same(from_dendropy(found), tree)


def test_awkward_names_in_a_translate_table_and_of_trees():
    for tree in samples(500):
        names = tree.leaf_names
        table = ",\n".join(f"{number} {quoted(name)}" for number, name in enumerate(names))
        leaves = ",".join(map(str, range(len(names))))
        found = tree_of(
            f"#NEXUS begin trees; translate {table}; tree {quoted(names[0])} = ({leaves});"
        )
        assert (found.leaf_names, found.name) == (names, names[0])


@pytest.mark.parametrize("text", ["(b:1.0,31,c:1.0);", "(('x(y'));"])
def test_what_we_write_is_not_taken_for_another_dialect(text):
    assert newick_text(tree_of(text)) == text + "\n"


def test_through_dendropy_objects():
    for tree in samples(200):
        assert_same(from_dendropy(to_dendropy(tree)), tree)


def test_dendropy_can_work_on_our_trees():
    tree = to_dendropy(tree_of("[&R] ((a:1,A:2)90:3,c:4);"))
    tree.prune_taxa_with_labels(["c"])
    assert [leaf.taxon.label for leaf in tree.leaf_node_iter()] == ["a", "A"]


def test_labels_from_dendropy_become_supports():
    tree = from_dendropy(dendropy.Tree.get(data="((a,b)80/95,(c,d)Aves);", schema="newick"))
    assert (present(tree.supports), tree.names[1], tree.names[4]) == ([95], "", "Aves")
    assert newick_text(tree) == "((a,b)80/95,(c,d)Aves);\n"
