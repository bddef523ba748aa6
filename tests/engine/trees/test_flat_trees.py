import random

import numpy as np
import pytest

from engine import trees
from tests.references.trees import children_of, common_ancestor, random_parents, root_path


def samples():
    rng = random.Random(1)
    return [(rng, random_parents(rng, rng.randint(1, 25))) for _ in range(120)]


def test_folds_match_their_definitions():
    for rng, parent in samples():
        nodes = range(len(parent))
        values = [rng.randint(-9, 9) for _ in nodes]
        below = [[values[w] for w in nodes if v in root_path(parent, w)] for v in nodes]
        assert trees.subtree_sizes(parent).tolist() == list(map(len, below))
        assert trees.subtree_sums(parent, values).tolist() == list(map(sum, below))
        assert trees.subtree_minima(parent, values).tolist() == list(map(min, below))
        assert trees.subtree_maxima(parent, values).tolist() == list(map(max, below))
        above = [sum(values[w] for w in root_path(parent, v)) for v in nodes]
        assert trees.root_path_sums(parent, values).tolist() == above


def test_centroid_paths_follow_the_largest_child():
    for _, parent in samples():
        top, level, length = trees.centroid_paths(parent)
        size = trees.subtree_sizes(parent)
        for node, children in enumerate(children_of(parent)):
            heavy = max(children, key=size.__getitem__, default=None)
            for child in children:
                expected = (top[node], level[node]) if child == heavy else (child, level[node] + 1)
                assert (top[child], level[child]) == expected
            assert length[node] == np.count_nonzero(top == top[node])


def test_preorder_sorts_children_by_key():
    parent, origin = trees.preorder(np.array([2, 2, -1, 0], np.int32), key=[5, 1, 0, 0])
    assert (parent.tolist(), origin.tolist()) == ([-1, 0, 0, 2], [2, 1, 0, 3])


@pytest.mark.parametrize("parent", [[-1, -1], [1, 0], [-1, 2, 1], [-1, 7]])
def test_preorder_refuses_what_is_no_tree(parent):
    with pytest.raises(ValueError, match="a tree has"):
        trees.preorder(np.array(parent, np.int32))


def test_restriction_keeps_marks_common_ancestors_and_ancestry():
    for rng, parent in samples():
        marked = np.array([rng.random() < 0.3 for _ in parent])
        marks = np.flatnonzero(marked)
        kept = {common_ancestor(parent, one, other) for one in marks for other in marks}
        new_parent, origin = trees.restrict(parent, marked)
        assert origin.tolist() == sorted(kept)
        for node, old in enumerate(origin):
            expected = [above for above in root_path(parent, old) if above in kept]
            assert origin[root_path(new_parent, node)].tolist() == expected


@pytest.mark.parametrize("on_branch", [False, True])
def test_rerooting_keeps_every_branch(on_branch):
    for rng, parent in samples():
        chosen = rng.randrange(len(parent))
        new_parent, origin, branch = trees.reroot(parent, chosen, on_branch)
        assert origin[0] == (-1 if on_branch and chosen else chosen)
        assert sorted(origin[origin >= 0]) == list(range(len(parent)))
        assert set(branch[1:]) == set(range(1, len(parent)))
        for node in range(1, len(origin)):
            ends = {origin[node], origin[new_parent[node]]} - {-1}
            assert ends <= {branch[node], parent[branch[node]]}
