"""Seeded graphs as dense tables, and SciPy's answer to each. A zero is no edge."""

import numpy as np
from scipy.optimize import linear_sum_assignment

WEIGHTS = {
    "unit": lambda rng, shape: np.ones(shape, np.int64),
    "tied": lambda rng, shape: rng.integers(1, 4, shape),
    "spread": lambda rng, shape: rng.integers(1, 200, shape),
    "heavy": lambda rng, shape: rng.integers(1, 2**42, shape),
    "perturbed": lambda rng, shape: rng.integers(1, 5, shape) * 2**40 - rng.integers(0, 4, shape),
    "dominated": lambda rng, shape: rng.integers(1, 6, shape) << 30 * (rng.random(shape) < 0.05),
    "products": lambda rng, shape: np.outer(*(rng.integers(1, 12, side) for side in shape)),
}


def random_table(rng, kind, largest=14):
    """Square or unbalanced either way, dense or so sparse that nodes are isolated."""
    shape = rng.integers(1, largest + 1, 2)
    if rng.random() < 0.4:
        shape[rng.integers(2)] *= 5
    shape = tuple(shape)
    return WEIGHTS[kind](rng, shape) * (rng.random(shape) < rng.choice([0.1, 0.3, 0.6, 1]))


def tables(kind, count, largest=14):
    rng = np.random.default_rng(list(kind.encode()))
    return [random_table(rng, kind, largest) for _ in range(count)]


def edges_of(table):
    """Triples of row, column and weight, in a shuffled order."""
    edges = np.column_stack([*np.nonzero(table), table[table > 0]])
    return np.random.default_rng(len(edges)).permutation(edges)


def edge_list(table):
    return edges_of(table).tolist()


def optimum(table):
    return int(table[linear_sum_assignment(table, maximize=True)].sum())


def assert_optimal(table, weight, column_of):
    """The pairs are edges, share no node, and weigh what SciPy's do."""
    pairs = [(row, column) for row, column in enumerate(column_of) if column >= 0]
    assert all(table[pair] > 0 for pair in pairs)
    assert len({column for _, column in pairs}) == len(pairs)
    assert sum(int(table[pair]) for pair in pairs) == weight == optimum(table)
