import random

import pytest

from engine import Cancelled, Control, LabelledTree, rooted_agreement, unrooted_agreement
from engine.agreement.unrooted import search
from engine.agreement.unrooted.leaf_search import LeafSearch
from engine.labelled import shared_weights
from tests.references.agreement import (
    check_agreement,
    exhaustive_unrooted_weight,
    unrooted_weight,
)
from tests.references.pairs import ladder, some_weights, unrooted_pair


def engine_weight(first, second, weights):
    return rooted_agreement(first, second, weights).weight


def by_leaves(first, second, weights):
    leaves = LeafSearch(first, second, shared_weights(first, second, weights), Control())
    while leaves.runs_left:
        leaves.run()
    return leaves.best


def test_both_methods_match_exhaustive_search():
    rng = random.Random(2)
    for _ in range(150):
        first, second = unrooted_pair(rng, 6)
        weights = some_weights(rng, first, second)
        expected = exhaustive_unrooted_weight(first, second, weights)
        assert unrooted_weight(first, second, weights) == expected
        for method in unrooted_agreement, by_leaves:
            agreement = method(first, second, weights)
            assert agreement.weight == expected
            check_agreement(first, second, agreement, weights, rooted=False)


@pytest.mark.parametrize(("leaves", "rounds"), [(12, 200), (30, 50)])
def test_both_methods_match_rooting_at_every_leaf(leaves, rounds):
    rng = random.Random(leaves)
    for _ in range(rounds):
        first, second = unrooted_pair(rng, leaves)
        weights = some_weights(rng, first, second)
        expected = unrooted_weight(first, second, weights, engine_weight)
        for method in unrooted_agreement, by_leaves:
            agreement = method(first, second, weights)
            assert agreement.weight == expected
            assert sorted(agreement.first) == agreement.first.tolist()
            check_agreement(first, second, agreement, weights, rooted=False)


def test_a_long_search_reports_rising_bounds_that_agree(monkeypatch):
    monkeypatch.setattr(search, "QUICK", 0)
    rng, reported = random.Random(3), 0
    for _ in range(40):
        first, second = unrooted_pair(rng, 20)
        bounds = []
        agreement = unrooted_agreement(first, second, on_bound=bounds.append)
        assert agreement.weight == unrooted_weight(first, second, None, engine_weight)
        sizes = [bound.weight for bound in bounds]
        assert sizes == sorted(set(sizes))
        for bound in bounds:
            check_agreement(first, second, bound, rooted=False)
        reported += len(bounds)
    assert reported > 20


def test_deep_and_nearly_equal_trees_need_no_tables(monkeypatch):
    monkeypatch.setattr(search, "QUICK", 0)
    monkeypatch.delattr(search, "BestRoot")
    names = list(range(1_000))
    names.insert(700, names.pop(100))
    assert unrooted_agreement(ladder(range(1_000)), ladder(names[::-1])).weight == 999


def test_cancelling_from_a_bound_stops_the_search(monkeypatch):
    monkeypatch.setattr(search, "QUICK", 0)
    control, names = Control(), random.Random(4).sample(range(60), 60)
    with pytest.raises(Cancelled):
        unrooted_agreement(
            ladder(range(60)), ladder(names), control=control, on_bound=lambda _: control.cancel()
        )


def test_labelled_inner_nodes_are_refused():
    with pytest.raises(ValueError, match="leaves only"):
        unrooted_agreement(ladder([0, 1]), LabelledTree([-1, 0], [0, 1]))
