"""The panel's jobs. Each runs on a thread and fills `Results`, which the panel empties."""

import time
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.runtime.arrays import LongArray
from engine.runtime.control import Control
from mastgui.analysis.options import Options
from mastgui.batch.matrix import compare_all
from mastgui.batch.ranking import Ranking
from mastgui.batch.rogues import Rogue, Tally
from mastgui.batch.tables import Cells, tsv_line
from mastgui.batch.tree_set import TreeSet, natural_key
from mastgui.batch.workers import pool_for
from mastgui.common import InputError
from mastgui.phylogeny import Phylogeny

MOST_BARS = 200
MOST_IN_HEAT_MAP = 2_000
LARGE_TREE_NODES = 100_000
RANK_SECONDS = 0.3

_LONG_LIST = 10_000
_HEAD_START = 0.3


@dataclass(frozen=True, eq=False)
class Listing:
    trees: TreeSet
    names: tuple[str, ...]
    name_ranks: LongArray
    positions: LongArray
    """Among all the trees, the burn-in included."""

    def index_at(self, position: int | None) -> int | None:
        found = np.flatnonzero(self.positions == (-1 if position is None else position))
        return int(found[0]) if len(found) else None


@dataclass(eq=False)
class Results:
    """The job writes the first three fields, and the panel the last two."""

    rows: deque[Any] = field(default_factory=deque)
    rogues: tuple[list[Rogue], int] = ([], 0)
    """The top taxa so far, and how many there are in all."""
    control: Control = field(default_factory=Control)
    ended: bool = False
    problem: str = ""
    """Why it ended early."""

    def take_rows(self, most: int) -> list[Any]:
        return [self.rows.popleft() for _ in range(min(most, len(self.rows)))]


def list_trees(whole: TreeSet, burn_in: float, results: Results, control: Control) -> Listing:
    results.control = control
    trees = TreeSet(whole.parts, burn_in)
    if len(trees) > _LONG_LIST:
        # Naming so many trees would compete for the GIL with the first drawing of the window.
        time.sleep(_HEAD_START)
        control.check()
    names = trees.names()
    # Within a file the order of the names is that of the trees, so only the files need sorting.
    keys = [natural_key(part.name) for part in trees.parts]
    part_ranks = np.argsort(sorted(range(len(keys)), key=keys.__getitem__))
    ranks = np.repeat(part_ranks, trees.part_sizes) * len(trees) + np.arange(len(trees))
    return Listing(trees, names, ranks, trees.positions())


def rank(
    trees: TreeSet,
    reference: Phylogeny,
    options: Options,
    side: int,
    ties: bool,
    results: Results,
    control: Control,
) -> None:
    """`side` is that of the reference."""
    results.control = control
    ranking, tally, due = Ranking(reference, options, side, ties, control), Tally(), 0.0
    with (
        _executor(len(trees), reference.node_count) as pool,
        closing(ranking.rows(trees, pool, control)) as rows,
    ):
        for done, row in enumerate(rows, 1):
            tally.add(row)
            if done == len(trees) or time.monotonic() > due:
                results.rogues = tally.ranked(MOST_BARS), tally.taxon_count
                due = time.monotonic() + RANK_SECONDS
            results.rows.append(replace(row, statuses=None))


def pair_up(trees: TreeSet, options: Options, results: Results, control: Control) -> None:
    results.control = control
    if len(trees) > MOST_IN_HEAT_MAP:
        raise InputError(
            f"The heat map holds up to {MOST_IN_HEAT_MAP:,} trees, and there are {len(trees):,}. "
            "Raise the burn-in, or use the command `mastgui matrix`."
        )
    unpicked = replace(options, root_first=None, root_second=None)
    with (
        _executor(len(trees) ** 2 // 2, trees.typical_nodes(control)) as pool,
        closing(compare_all(trees, unpicked, executor=pool, control=control)) as rows,
    ):
        for row in rows:
            results.rows.append(row)


def _executor(pairs: int, nodes: int) -> AbstractContextManager[Executor | None]:
    """Pickling a very large tree for a process would hold the GIL, and so the window, too long."""
    return ThreadPoolExecutor(2) if nodes > LARGE_TREE_NODES else pool_for(pairs * nodes)


def table_text(table: Iterable[Cells], control: Control) -> str:
    control.begin("Copying")
    lines = []
    for cells in table:
        control.check()
        lines.append(tsv_line(cells))
    return "".join(lines)
