"""Time the matchings, and find where Theorem 5 overtakes the direct solver.

Run `python -m benchmarks.matching`. Times are CPU times of `Hierarchy.solve`, the best of three.
"""

import threading
import time
from collections.abc import Callable

import numpy as np

from engine.matching.hierarchical import DIRECT_LIMIT, Hierarchy
from engine.matching.standalone import match_by_decomposition, match_by_scaling, match_directly
from engine.matching.values import shape_of
from engine.runtime.arrays import LongArray
from engine.runtime.control import Cancelled, Control

NO_LIMIT = 2**30
SIDES = (4, 8, 16, 32, 64, 128, 256, 512)
rng = np.random.default_rng(0)


def from_table(table: LongArray) -> LongArray:
    return np.column_stack([*np.nonzero(table), table[table > 0]])


def wide(side: int) -> LongArray:
    """The graph at the roots of two independent two-level trees: light, tied, 63% full."""
    return from_table(rng.poisson(1.0, (side, side)))


def sparse(side: int) -> LongArray:
    """As `wide`, with three leaves in each clade."""
    cells, leaves = np.unique(rng.integers(side * side, size=3 * side), return_counts=True)
    return np.column_stack([cells // side, cells % side, leaves])


def nested(side: int) -> LongArray:
    """Each row has the columns of the row before it but one, which makes for long paths."""
    return from_table(np.tril(np.ones((side, side), np.int64))[::-1, rng.permutation(side)])


def graded(side: int) -> LongArray:
    """Every row prefers the same columns, and the later rows prefer them most."""
    level = np.arange(side) * 4 // side + 1
    return from_table(np.outer(level, level))


def products(side: int) -> LongArray:
    """Row times column: Machol and Wien's hard case for augmenting paths."""
    return from_table(np.outer(np.arange(1, side + 1), np.arange(1, side + 1)))


def stars(columns: int) -> LongArray:
    rows = np.unique(rng.integers(columns, size=columns), return_inverse=True)[1]
    return np.column_stack([rows, np.arange(columns), np.ones(columns, np.int64)])


def near_diagonal(side: int) -> LongArray:
    """Similar trees: clades of very uneven size, with a few leaves moved between them."""
    diagonal = np.arange(side) * (side + 1)
    moved = rng.integers(side * side, size=side)
    cells = np.union1d(diagonal, moved)
    sizes = np.minimum(rng.pareto(0.8, len(cells)), 50_000).astype(np.int64)
    return np.column_stack([cells // side, cells % side, 1 + sizes * np.isin(cells, diagonal)])


def perturbed(edges: LongArray) -> LongArray:
    """The weights of a search for the taxa that every maximum agreement subtree holds."""
    weights = edges[:, 2] * 100_000 - rng.binomial(edges[:, 2], 0.3)
    return np.column_stack([edges[:, :2], weights])


def seconds(graphs: list[LongArray], direct_limit: int) -> tuple[float, str]:
    """The time for all the graphs, and the solvers that they went to."""
    hierarchy = Hierarchy(Control(), direct_limit)
    for edges in graphs:
        hierarchy.add_graph(*shape_of(edges))
        for edge in edges.tolist():
            hierarchy.add_edge(*edge)
    times = []
    for _ in range(3):
        start = time.process_time()
        hierarchy.solve()
        times.append(time.process_time() - start)
    counts = hierarchy.counts()
    solvers = [name for name in ("direct", "decomposition", "scaling") if counts[name]]
    return min(times), ", ".join(solvers)


def print_threshold() -> None:
    families: dict[str, Callable[[int], LongArray]] = {
        "wide": wide,
        "sparse": sparse,
        "nested": nested,
        "graded": graded,
        "products": products,
        "wide, perturbed": lambda side: perturbed(wide(side)),
    }
    print("| direct time over Theorem 5's |", " | ".join(f"side {side}" for side in SIDES), "|")
    print("| --- |" + " ---: |" * len(SIDES))
    for name, family in families.items():
        ratios = []
        for side in SIDES:
            graphs = [family(side) for _ in range(max(1, 2048 // side // max(1, side // 16)))]
            ratios.append(seconds(graphs, NO_LIMIT)[0] / max(seconds(graphs, 0)[0], 1e-9))
        print(f"| {name} |", " | ".join(f"{ratio:.2f}" for ratio in ratios), "|")


def print_large_graphs() -> None:
    cases = [
        ("wide, 316 by 316", [wide(316)]),
        ("wide, 1,000 by 1,000", [wide(1000)]),
        ("1,000 star forests, 630 by 1,000", [stars(1000) for _ in range(1000)]),
        ("near diagonal, 5,000 by 5,000", [near_diagonal(5000)]),
        ("sparse, 33,000 by 33,000", [sparse(33_000)]),
    ]
    print("| graphs | weights | solver | time | direct alone |")
    print("| --- | --- | --- | ---: | ---: |")
    for name, light in cases:
        for weights, graphs in (("light", light), ("perturbed", [perturbed(g) for g in light])):
            taken, solvers = seconds(graphs, DIRECT_LIMIT)
            direct = seconds(graphs, NO_LIMIT)[0]
            print(
                f"| {name} | {weights} | {solvers} | {1000 * taken:.1f} ms "
                f"| {1000 * direct:.1f} ms |"
            )


def print_cancel_delays() -> None:
    """Cancel each solver in the middle of a graph that would keep it busy for seconds."""
    side = 200_000
    cells = np.unique(rng.integers(side * side, size=3 * side))
    scattered = np.column_stack([cells // side, cells % side, rng.integers(1, 2**42, len(cells))])
    print("| solver | delay of Cancel |\n| --- | ---: |")
    for name, solve, edges in (
        ("direct", match_directly, products(1500)),
        ("decomposition", match_by_decomposition, scattered),
        ("scaling", match_by_scaling, scattered),
    ):
        control = Control()
        asked = time.perf_counter() + 0.5
        threading.Timer(0.5, control.cancel).start()
        try:
            solve(edges, control)
        except Cancelled:
            print(f"| {name} | {1000 * (time.perf_counter() - asked):.1f} ms |")
        else:
            print(f"| {name} | finished first |")


def main() -> None:
    print_threshold()
    print()
    print_large_graphs()
    print()
    print_cancel_delays()


if __name__ == "__main__":
    main()
