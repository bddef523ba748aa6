import numpy as np
import pytest

from engine.matching.hierarchical import Hierarchy
from engine.runtime.control import Cancelled, Control
from tests.engine.matching.graphs import WEIGHTS, assert_optimal, edge_list, tables


def add(hierarchy, table, edges):
    """Add a graph, and note each edge under its number."""
    graph = hierarchy.add_graph(*table.shape)
    for row, column, weight in edge_list(table):
        assert hierarchy.add_edge(row, column, weight) == len(edges)
        edges.append((graph, row, column))
    return graph


def matched_columns(hierarchy, graph, table, edges):
    numbers = [hierarchy.edge_of(graph, row) for row in range(len(table))]
    assert all(edges[edge][:2] == (graph, row) for row, edge in enumerate(numbers) if edge >= 0)
    return [edges[edge][2] if edge >= 0 else -1 for edge in numbers]


def extras_for(rng, table):
    rows, columns = table.shape
    extras = np.zeros((rows + 2, columns + 2), np.int64)
    extras[rows, :columns] = extras[:rows, columns] = 1
    extras[rows, columns + 1] = extras[rows + 1, columns] = 1
    heaviest = rng.choice([table.max() + 2, 2 * table.max() + 2, 2**42])
    present = rng.random(extras.shape) < rng.choice([0.2, 0.7, 1])
    return extras * present * rng.integers(1, heaviest, extras.shape)


def check_extension(hierarchy, graph, table, edges, rng):
    extras = extras_for(rng, table)
    hierarchy.begin_extension(graph)
    for edge in edge_list(extras):
        hierarchy.add_extra(*edge)
    weight = hierarchy.extend()
    columns = [hierarchy.extended_column(row) for row in range(len(extras))]
    assert_optimal(np.pad(table, (0, 2)) + extras, weight, columns)
    for row, column in enumerate(columns):
        edge = hierarchy.extended_edge(row)
        if row < table.shape[0] and 0 <= column < table.shape[1]:
            assert edges[edge] == (graph, row, column)
        else:
            assert edge == -1


def hang_some(hierarchy, loose, rows, rng):
    while loose and rng.random() < 0.6:
        hierarchy.hang(loose.pop(), rng.integers(rows))


@pytest.mark.parametrize("direct_limit", [0, 3, 100])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_every_graph_and_its_extension_are_optimal(kind, direct_limit):
    rng = np.random.default_rng(direct_limit)
    hierarchy = Hierarchy(Control(), direct_limit)
    supply = tables(kind, 120)
    while supply:
        instance = [supply.pop() for _ in range(min(len(supply), rng.integers(1, 7)))]
        hierarchy.clear()
        edges, loose = [], []
        for table in instance:
            graph = add(hierarchy, table, edges)
            hang_some(hierarchy, loose, len(table), rng)
            loose.append(graph)
        hierarchy.solve()
        for graph, table in enumerate(instance):
            check_extension(hierarchy, graph, table, edges, rng)
            columns = matched_columns(hierarchy, graph, table, edges)
            assert_optimal(table, hierarchy.weight_of(graph), columns)


def test_a_hierarchy_works_again_after_it_is_cancelled():
    table = np.random.default_rng(0).integers(1, 2**30, (9, 9))
    hierarchy = Hierarchy(Control(), 0)
    hierarchy.control.cancel()
    add(hierarchy, table, [])
    with pytest.raises(Cancelled):
        hierarchy.solve()
    hierarchy.control = Control()
    hierarchy.clear()
    edges = []
    graph = add(hierarchy, table, edges)
    hierarchy.solve()
    columns = matched_columns(hierarchy, graph, table, edges)
    assert_optimal(table, hierarchy.weight_of(graph), columns)
