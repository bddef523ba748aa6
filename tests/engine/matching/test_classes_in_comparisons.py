"""Tree pairs whose side matchings reach each class of Theorem 5."""

import numpy as np
import pytest

from engine import LabelledTree, rooted_agreement
from engine.agreement.rooted.search import matching_counts
from engine.matching.hierarchical import DIRECT_LIMIT
from tests.engine.matching.graphs import optimum
from tests.references.agreement import check_agreement

SIDE = DIRECT_LIMIT + 1
# Leaves in the clades that are there to be the heavy children, and so to stay out of the graphs.
HEAVY = 4 * SIDE


def tree_of(nested):
    parent, label, stack = [], [], [(nested, -1)]
    while stack:
        node, above = stack.pop()
        parent.append(above)
        label.append(-1 if isinstance(node, list) else node)
        if isinstance(node, list):
            stack.extend((child, len(parent) - 1) for child in node)
    return LabelledTree(parent, label)


def pair_for(tables):
    """The first tree has a clade for each column. The second has one for each table and each row.

    Each entry is a leaf of that weight, so each table is the side graph of the first tree's root.
    """
    weights, columns, heavy, second = [], {}, [], []
    for table in tables:
        rows = {}
        for row, column in zip(*np.nonzero(table), strict=True):
            rows.setdefault(row, []).append(len(weights))
            columns.setdefault(column, []).append(len(weights))
            weights.append(table[row, column])
        filler = list(range(len(weights), len(weights) + HEAVY))
        weights += [1] * HEAVY
        heavy += filler
        second.append([filler, *rows.values()])
    return tree_of([heavy, *columns.values()]), tree_of(second), np.array(weights)


def best_weight(tables):
    """The first root goes with the clade of one table, or with the second root."""
    stars = np.array([[HEAVY, *table.sum(axis=0)] for table in tables])
    return max(optimum(stars), *(optimum(table) + HEAVY for table in tables))


def band(lightest, heaviest, first_edge=None):
    """A connected table with three edges in each row."""
    shape = sum(np.roll(np.eye(SIDE, dtype=np.int64), step, axis=1) for step in (0, 1, 7))
    table = shape * np.random.default_rng(lightest).integers(lightest, heaviest + 1, shape.shape)
    table[0, 0] = first_edge or table[0, 0]
    return table


def lopsided():
    """A full table, with a diagonal so heavy that no single clade beats the matching."""
    table = np.random.default_rng(0).integers(1, 100, (SIDE, 2 * SIDE + 9))
    return table + 2**30 * np.eye(*table.shape, dtype=np.int64)


CASES = {
    "pi_k": ([band(1, 1)], {"pi_k": 1, "pi_8": 1, "decomposition": 1, "recovery": 0}),
    "pi_k with a dominating row": (
        [band(22, 24), band(1, 3, first_edge=5000)],
        {"pi_14": 2, "decomposition": 2, "critical_degree": 1, "recovery": 1},
    ),
    "pi_heavy": ([band(2000, 2003)], {"pi_heavy": 1, "decomposition": 1, "recovery": 0}),
    "pi_heavy with a dominating row": (
        [band(2000, 2003), band(1, 3, first_edge=2**40)],
        {"pi_heavy": 2, "decomposition": 2, "critical_degree": 1, "recovery": 1},
    ),
    "phi_1": ([band(100_000, 150_000)], {"phi_1": 1, "scaling": 1, "recovery": 1}),
    "phi, very heavy": ([band(2**41, 2**42)], {"phi": 1, "scaling": 1, "recovery": 1}),
    "phi, lopsided": ([lopsided()], {"phi": 1, "scaling": 1, "pruned": 1, "blocks": 1}),
}


@pytest.mark.parametrize("case", CASES)
def test_a_comparison_reaches_the_class_and_is_exact(case):
    tables, expected = CASES[case]
    first, second, weights = pair_for(tables)
    counts = matching_counts(first, second, weights)
    assert {name: counts.get(name) for name in expected} == expected
    agreement = rooted_agreement(first, second, weights)
    assert agreement.weight == best_weight(tables)
    check_agreement(first, second, agreement, weights)


def test_a_side_graph_at_the_threshold_goes_to_the_direct_solver():
    counts = matching_counts(*pair_for([band(1, 3)[:-1]]))
    assert counts["direct"] > 0
    assert counts["phi"] == counts["pi_heavy"] == counts["pi_k"] == 0
