import random

import pytest

from mastgui import InputError, compare
from tests.analysis.helpers import all_agreements, assert_agrees, random_tree

KINDS = {
    "rooted": ({"rooting": "rooted"}, None),
    "unrooted": ({"rooting": "unrooted"}, None),
    "rooted repeats": ({"rooting": "rooted"}, "abcd"),
    "unrooted repeats": ({"rooting": "unrooted"}, "abcd"),
    "inner names": ({"labels": "all"}, "abcdeX"),
}


@pytest.fixture(scope="module", params=KINDS)
def cases(request):
    """Seeded pairs, each with its options and the names of all its agreement subtrees."""
    options, alphabet = KINDS[request.param]
    unrooted, inner = options.get("rooting") == "unrooted", "labels" in options
    rng = random.Random(request.param)
    found = []
    for _ in range(90):
        pair = [random_tree(rng, rng.randint(3, 7 - inner), alphabet, inner) for _ in "ab"]
        found.append((pair, options, all_agreements(*pair, unrooted, inner)))
    return found


def largest(agreements):
    size = max(map(len, agreements))
    return [names for names in agreements if len(names) == size]


def in_all(agreements):
    return set.intersection(*map(set, agreements))


def shared_leaves(pair):
    return sorted(set(pair[0].leaf_names) & set(pair[1].leaf_names))


def test_the_subtree_is_a_maximum_one(cases):
    for pair, options, agreements in cases:
        result = compare(*pair, **options)
        assert tuple(sorted(result.agreement)) in largest(agreements)
        assert len(result.agreement) + len(result.conflicting) == result.shared
        assert_agrees(result)


def test_the_core_is_what_every_maximum_subtree_holds(cases):
    for pair, options, agreements in cases:
        result = compare(*pair, core=True, **options)
        assert sorted(result.core) == sorted(in_all(largest(agreements)))


def test_keep_gives_the_largest_subtree_that_holds_the_taxa(cases):
    rng = random.Random(2)
    for pair, options, agreements in cases * 3:
        names = shared_leaves(pair)
        keep = rng.sample(names, min(len(names), rng.randint(1, 4)))
        holding = [found for found in agreements if set(keep) <= set(found)]
        if not holding:
            with pytest.raises(InputError, match="conflict among themselves"):
                compare(*pair, keep=keep, **options)
            continue
        result = compare(*pair, keep=keep, core=True, **options)
        assert tuple(sorted(result.agreement)) in largest(holding)
        assert set(result.core) == in_all(largest(holding))
        assert_agrees(result)


def test_drop_gives_the_largest_subtree_without_the_taxa(cases):
    for pair, options, agreements in cases:
        drop = [name for name in shared_leaves(pair)[:2] if name != "X"]
        result = compare(*pair, drop=drop, **options)
        lacking = [found for found in agreements if not set(drop) & set(found)]
        assert tuple(sorted(result.agreement)) in largest(lacking)
        assert sorted(result.dropped) == drop
        assert_agrees(result)
