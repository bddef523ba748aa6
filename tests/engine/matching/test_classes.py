"""Theorem 5 sends each graph to the class and the solver that the paper names."""

import numpy as np
import pytest

from engine.matching.hierarchical import DIRECT_LIMIT
from engine.matching.standalone import match_hierarchy
from tests.engine.matching.graphs import assert_optimal, edges_of


def counts_of(tables, hooks=None, direct_limit=1):
    answers, counts = match_hierarchy([edges_of(table) for table in tables], hooks, direct_limit)
    for table, answer in zip(tables, answers, strict=True):
        assert_optimal(table, answer.weight, answer.column_of)
        assert answer.is_optimal_for(edges_of(table))
    return {name: count for name, count in counts.items() if count}


def rows_weighing(*totals):
    """A full square table whose rows add up to the totals."""
    side = len(totals)
    return np.ones((side, side), np.int64) + np.diag(np.array(totals) - side)


@pytest.mark.parametrize(("second", "k"), [(65, 1), (128, 1), (129, 2), (2**40, 34)])
def test_phi_k_follows_the_second_heaviest_row(second, k):
    counts = counts_of([rows_weighing(4, 2**41, second, 5)])
    assert counts == {"phi": 1, f"phi_{k}": 1, "scaling": 1, "recovery": 1}


def test_pi_heavy_sets_aside_the_one_row_that_outweighs_its_lightest_graph():
    counts = counts_of([rows_weighing(20, 20, 20, 5), rows_weighing(4, 2**41, 64, 5)])
    assert counts == {"pi_heavy": 2, "critical_degree": 1, "decomposition": 2, "recovery": 1}


@pytest.mark.parametrize(("weight", "k"), [(16, 13), (17, 14), (52, 19), (53, 20), (64, 20)])
def test_pi_k_follows_the_weight(weight, k):
    counts = counts_of([rows_weighing(4, 4, 4, weight - 12)])
    assert counts == {"pi_k": 1, f"pi_{k}": 1, "decomposition": 1}


def test_pi_k_can_have_several_dominating_rows():
    # With b = 3^7, class 4 holds the weights from 82 to 243.
    broad = np.eye(3**7, dtype=np.int64)
    counts = counts_of([broad, rows_weighing(41, 41), rows_weighing(100, 5, 100, 30)])
    assert (counts["pi_4"], counts["critical_degree"], counts["recovery"]) == (2, 2, 1)


def test_a_row_weighs_as_much_as_the_graphs_that_hang_on_it():
    below = [np.array([[40]]), np.array([[40]]), np.array([[70]])]
    tables = [*below, rows_weighing(4, 4, 4, 4)]
    assert counts_of(tables)["pi_k"] == 1
    assert counts_of(tables, {0: (3, 0), 1: (3, 0), 2: (3, 0)})["pi_heavy"] == 1
    assert counts_of(tables, {0: (3, 0), 1: (3, 0), 2: (3, 1)})["phi_1"] == 1


@pytest.mark.parametrize("columns", [100, 250])
def test_pi_turns_to_scaling_when_heavy_weights_take_too_many_rounds(columns):
    table = np.outer(np.arange(1, 101), np.random.default_rng(0).integers(1, 60, columns))
    counts = counts_of([table])
    assert (counts["pi_heavy"], counts["scaling"]) == (1, 1)
    assert "decomposition" not in counts


def test_pi_stays_with_decomposition_when_heavy_weights_take_few_rounds():
    assert counts_of([rows_weighing(*[30_000] * 40)]) == {"pi_heavy": 1, "decomposition": 1}


@pytest.mark.parametrize("shape", [(3, 40), (40, 3)])
def test_a_lopsided_graph_is_pruned_and_split_into_blocks(shape):
    counts = counts_of([np.random.default_rng(0).integers(1, 2**30, shape)])
    assert (counts["pruned"], counts["blocks"]) == (1, 1)


def test_only_a_large_connected_piece_leaves_the_direct_solver():
    small = np.ones((DIRECT_LIMIT, 3 * DIRECT_LIMIT), np.int64)
    pieces = np.kron(np.eye(2, dtype=np.int64), small)
    assert counts_of([small, pieces], direct_limit=DIRECT_LIMIT) == {"direct": 2}
    pieces[0, -1] = 1
    assert counts_of([small, pieces], direct_limit=DIRECT_LIMIT)["decomposition"] == 1
