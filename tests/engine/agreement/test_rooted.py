import pickle
import random

import pytest

from engine import (
    Cancelled,
    Control,
    LabelledTree,
    TooManyPairs,
    is_compiled,
    label_pairs,
    rooted_agreement,
)
from engine.agreement.rooted.path_solver import PathSolver
from engine.agreement.rooted.search import solve_rooted
from engine.labelled import shared_weights
from tests.references.agreement import check_agreement, exhaustive_weight, table_weight
from tests.references.pairs import any_pair, ladder, on_leaves, some_weights


def test_the_table_and_the_engine_match_exhaustive_search():
    rng = random.Random(1)
    for _ in range(300):
        first, second = any_pair(rng, 9)
        weights = some_weights(rng, first, second)
        agreement = rooted_agreement(first, second, weights)
        assert agreement.weight == exhaustive_weight(first, second, weights)
        assert agreement.weight == table_weight(first, second, weights)
        check_agreement(first, second, agreement, weights)


@pytest.mark.parametrize(("nodes", "rounds"), [(20, 400), (50, 120), (130, 15)])
def test_walked_and_searched_paths_match_the_table(nodes, rounds):
    rng, solver = random.Random(nodes), PathSolver()
    for _ in range(rounds):
        first, second = any_pair(rng, nodes)
        weights = some_weights(rng, first, second)
        expected, shared = (
            table_weight(first, second, weights),
            shared_weights(first, second, weights),
        )
        for solver.sweep.short_path in 0, 3, nodes:
            agreement = solve_rooted(solver, first, second, shared, Control())
            assert agreement.weight == expected
            check_agreement(first, second, agreement, weights)


def test_a_crossing_may_end_at_the_leaf_of_a_path():
    first = on_leaves([-1, 0, 0, 2, 2], [0, 1, 2])
    second = on_leaves([-1, 0, 1, 1, 0], [0, 2, 1])
    assert rooted_agreement(first, second).weight == 2


def test_a_polytomy_agrees_only_with_a_polytomy():
    star = on_leaves([-1, 0, 0, 0], [0, 1, 2])
    assert rooted_agreement(star, ladder([0, 1, 2])).weight == 2
    assert rooted_agreement(star, on_leaves([-1, 0, 0, 0], [2, 0, 1])).weight == 3


def test_an_unshared_label_still_keeps_its_node_from_matching():
    plain, named = LabelledTree([-1, 0, 0], [-1, 0, 1]), LabelledTree([-1, 0, 0], [2, 0, 1])
    assert rooted_agreement(plain, named).weight == rooted_agreement(named, plain).weight == 1


def test_depth_is_no_obstacle():
    leaves = 200_000 if is_compiled() else 1_500
    assert rooted_agreement(ladder(range(leaves)), ladder(range(leaves))).weight == leaves


def test_progress_ends_at_one():
    control = Control()
    rooted_agreement(ladder(range(50)), ladder(range(50)), control=control)
    assert control.progress == pytest.approx(1)


def test_a_cancelled_run_raises_and_does_not_spoil_the_next():
    parent = Control()
    parent.cancel()
    with pytest.raises(Cancelled):
        rooted_agreement(ladder(range(50)), ladder(range(50)), control=Control(parent))
    assert rooted_agreement(ladder(range(50)), ladder(range(50))).weight == 50


def test_too_many_equal_labels_are_refused():
    tree = ladder([1] * 20_000 + [0])
    assert label_pairs(tree, tree).tolist() == [1, 400_000_000]
    with pytest.raises(TooManyPairs, match="400,000,001 pairs") as caught:
        rooted_agreement(tree, tree)
    assert pickle.loads(pickle.dumps(caught.value)).pairs == 400_000_001


@pytest.mark.parametrize(
    ("parent", "label"),
    [([], []), ([0], [0]), ([-1, -1], [0, 1]), ([-1, 0, 0, 1], [0] * 4), ([-1], [-2]), ([-1], [])],
)
def test_malformed_trees_are_refused(parent, label):
    with pytest.raises(ValueError, match="node"):
        LabelledTree(parent, label)


@pytest.mark.parametrize("weights", [[1], [1, 0], [1 << 56, 1 << 56]])
def test_unusable_weights_are_refused(weights):
    with pytest.raises(ValueError, match="weight"):
        rooted_agreement(ladder([0, 1]), ladder([0, 1]), weights)
