import random
from itertools import combinations

import pytest

from mastgui import compare_many, parse_trees, rogue_taxa
from mastgui.batch import Rogue
from tests.batch.samples import ROGUE_GENES, ROGUE_REFERENCE, newick
from tests.references.trees import root_path


def rogues_of(reference, genes, **keywords):
    trees = parse_trees("\n".join(genes))
    return rogue_taxa(compare_many(parse_trees(reference), trees, **keywords))


def test_the_wandering_taxon_leads_and_counts_only_trees_that_have_it():
    first, *others = rogues_of(ROGUE_REFERENCE, ROGUE_GENES, ties=True)
    assert first == Rogue("x", trees=3, left_out=2, at_least=2, at_most=2)
    assert [(rogue.trees, rogue.at_most) for rogue in others] == [(4, 0)] * 7


def test_a_tie_blames_one_taxon_and_the_range_shows_it():
    rogues = rogues_of("((a,b),c);", ["((a,c),b);"], ties=True)
    assert [rogue.left_out for rogue in rogues] == [1, 0, 0]
    assert {(rogue.at_least, rogue.at_most) for rogue in rogues} == {(0, 1)}


def test_no_range_is_claimed_unless_ties_were_examined():
    assert {(r.at_least, r.at_most) for r in rogues_of(ROGUE_REFERENCE, ROGUE_GENES)} == {
        (None, None)
    }


def test_bad_trees_dropped_taxa_and_taxa_in_no_tree_do_not_count():
    rogues = rogues_of("(((a,b),c),(d,lone));", ["((a,b),(c,d));", "((a:x,b),c);"], drop="d")
    assert [(rogue.taxon, rogue.trees) for rogue in rogues] == [("a", 1), ("b", 1), ("c", 1)]


def test_a_repeated_name_is_one_taxon_and_is_in_if_any_copy_is():
    rogues = rogues_of("(((a,b),c),(d,a));", ["((((a,a),b),c),d);"])
    assert [(rogue.taxon, rogue.left_out) for rogue in rogues] == [(name, 0) for name in "abcd"]


def test_shapes_have_no_rogues():
    assert rogues_of(ROGUE_REFERENCE, ROGUE_GENES, labels="shape") == []


def test_rows_of_different_references_are_refused():
    one, other = parse_trees("((a,b),c); ((a,b),d);")
    with pytest.raises(ValueError, match="different references"):
        rogue_taxa([*compare_many(one, other), *compare_many(other, one)])


def groups(tree, names, rooted):
    """The clades, or the splits, of the tree on only these names."""
    below = [set() for _ in tree.parent]
    for leaf in tree.leaves:
        for node in root_path(tree.parent, leaf):
            below[node] |= {tree.names[leaf]} & names
    found = {frozenset(clade) for clade in below} | {frozenset()}
    return found if rooted else found | {names - clade for clade in found}


def maximum_subtrees(one, other, rooted):
    shared = sorted(set(one.leaf_names) & set(other.leaf_names))
    for size in range(len(shared), 0, -1):
        sets = map(frozenset, combinations(shared, size))
        if found := [s for s in sets if groups(one, s, rooted) == groups(other, s, rooted)]:
            return found


@pytest.mark.parametrize("seed", range(40))
def test_the_range_is_that_of_all_maximum_subtrees(seed):
    rng, rooted = random.Random(seed), seed % 2 == 0
    one, other = parse_trees("".join(newick(rng, rng.sample("abcdefgh", 7)) for _ in range(2)))
    best = maximum_subtrees(one, other, rooted)
    rows = compare_many(one, other, rooting="rooted" if rooted else "unrooted", ties=True)
    rogues = rogue_taxa(rows)
    assert frozenset(rogue.taxon for rogue in rogues if not rogue.left_out) in best
    for rogue in rogues:
        absent = [rogue.taxon not in names for names in best]
        assert (rogue.at_least, rogue.at_most) == (all(absent), any(absent))
