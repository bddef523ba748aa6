import numpy as np
import pytest

from engine.matching.direct import Matcher
from engine.runtime.control import Control
from tests.engine.matching.graphs import WEIGHTS, assert_optimal, edge_list, optimum, tables


def solve(matcher, table):
    matcher.begin(*table.shape)
    for edge in edge_list(table):
        matcher.add_edge(*edge)
    return matcher.solve()


@pytest.mark.parametrize("kind", WEIGHTS)
def test_a_reused_matcher_finds_the_optimum_with_and_without_each_column(kind):
    matcher = Matcher(Control())
    for table in tables(kind, 60):
        weight = solve(matcher, table)
        matcher.leave_out_columns()
        assert_optimal(table, weight, [matcher.column_of(row) for row in range(len(table))])
        for column in range(table.shape[1]):
            assert matcher.without_column(column) == optimum(np.delete(table, column, axis=1))


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 2)])
def test_a_graph_without_edges_weighs_nothing(shape):
    matcher = Matcher(Control())
    assert solve(matcher, np.zeros(shape, int)) == 0
    matcher.leave_out_columns()
    assert [matcher.without_column(column) for column in range(shape[1])] == [0] * shape[1]
