"""One reference against many trees."""

from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.analysis.names.index import NameIndex
from mastgui.analysis.option_kinds import SWITCH, check_value
from mastgui.analysis.options import OptionKeywords, Options, checked_options
from mastgui.analysis.prepare.tree import PreparedTree, prepare
from mastgui.analysis.search.pairing import Pairing
from mastgui.analysis.search.ties import Ties
from mastgui.analysis.status import Status
from mastgui.batch.rows import Row
from mastgui.batch.tree_set import Sources, TreeSet, open_trees
from mastgui.batch.workers import Broadcast, run_in_order
from mastgui.common import InputError
from mastgui.common.chunks import paced, take
from mastgui.phylogeny import Phylogeny

TASK_NODES = 30_000
"""A task takes some tens of milliseconds: far more than sending it, and too little to wait for."""
MOST_IN_TASK = 100
FEWEST_TASKS = 32


def compare_many(
    reference: Sources,
    trees: Sources,
    options: Options | None = None,
    *,
    burn_in: float = 0,
    ties: bool = False,
    executor: Executor | None = None,
    control: Control | None = None,
    **option_fields: Unpack[OptionKeywords],
) -> Generator[Row, None, None]:
    """A `Row` for each tree, in order and as soon as it is ready, as `compare(reference, tree)`.

    `trees` is a file, a folder, a tree, or an iterable of these. A tree that cannot be read or
    compared gets a row with an `error`. `burn_in` skips that many trees at the start of each file,
    or, below 1, that share of them. `ties` examines every maximum agreement subtree, for
    `rogue_taxa`. With no `executor` the work runs in the calling thread.
    """
    options = checked_options(options, option_fields)
    check_value("ties option", SWITCH, ties)
    if options.root_second is not None:
        raise InputError("root_second names a node of one tree. Root many on an outgroup instead.")
    control = control or Control()
    ranking = Ranking(open_trees(reference, 0, control).tree(0, control), options, 0, ties, control)
    return ranking.rows(open_trees(trees, burn_in, control), executor, control)


class Ranking:
    """The reference, prepared once. `side` is 0 if it is the first tree of each pair, else 1."""

    def __init__(
        self, reference: Phylogeny, options: Options, side: int, ties: bool, control: Control
    ) -> None:
        options.check()
        root = (options.root_first, options.root_second)[side]
        options = for_reference(options, side)
        title = reference.title or "the reference"
        self.reference = PreparedTree(reference, options, root, title, control)
        self.reference.check(control)
        self.side, self.ties = side, ties
        self.distinct = _first_copies(self.reference, control)

    def rows(
        self, trees: TreeSet, executor: Executor | None, control: Control
    ) -> Generator[Row, None, None]:
        control.begin("Examining ties" if self.ties else "Comparing with the reference")
        names, taxa = trees.names(), take(self.reference.names, self.distinct)
        fits = TASK_NODES // self.reference.source.node_count
        step = max(1, min(fits, MOST_IN_TASK, len(trees) // FEWEST_TASKS))
        broadcast = Broadcast(self)
        tasks = (
            partial(_compare, broadcast, trees.cut(start, start + step))
            for start in range(0, len(trees), step)
        )
        with closing(run_in_order(tasks, executor, control)) as results:
            for done, row in enumerate(row for rows in results for row in rows):
                control.check()
                control.progress = (done + 1) / len(trees)
                yield replace(row, tree=names[done], taxa=taxa)

    def row(self, tree: Phylogeny, control: Control) -> Row:
        other = prepare(tree, self.reference.options, control)
        first, second = (other, self.reference) if self.side else (self.reference, other)
        pairing = Pairing(first, second, NameIndex(first, second, control), control)
        matched = pairing.solve(control).first
        statuses = None
        if not other.options.by_shape:
            labels = pairing.taxa.labels[self.side][self.distinct]
            statuses = _statuses(pairing, matched, self.ties, control)[labels]
        rooting = "unrooted" if pairing.problem.unrooted else "rooted"
        return Row("", pairing.shared, len(matched), rooting, statuses=statuses, ties=self.ties)


def _statuses(
    pairing: Pairing, matched: IntArray, ties: bool, control: Control
) -> NDArray[np.uint8]:
    """The `Status` of each label, given the first tree's `matched` nodes."""
    shared = np.minimum(*pairing.taxa.copies) > 0
    statuses = np.where(shared, Status.CONFLICTS.value, Status.UNSHARED.value).astype(np.uint8)
    statuses[pairing.problem.first.label[matched]] = Status.AGREES
    if ties and len(matched):
        search = Ties(pairing.problem, pairing.kept, matched, control)
        statuses[np.flatnonzero(search.in_none())] = Status.EXCLUDED
        statuses[np.flatnonzero(search.in_all())] = Status.CORE
    return statuses


def _compare(ranking: Broadcast[Ranking], trees: TreeSet, control: Control) -> list[Row]:
    """The rows have no names yet, which would only have to be sent there and back."""
    rows = []
    for index in range(len(trees)):
        control.check()
        try:
            rows.append(ranking.value.row(trees.tree(index, control), control))
        except InputError as error:
            rows.append(Row("", error=str(error)))
    return rows


def for_reference(options: Options, side: int) -> Options:
    """A root chosen by node has a meaning in one tree only, so just the reference's stays."""
    return replace(options, root_first=None) if side else replace(options, root_second=None)


def _first_copies(tree: PreparedTree, control: Control) -> IntArray:
    """Where each distinct name first stands in `tree.names`."""
    places = range(len(tree.keys))
    seen: dict[str, int] = {}
    first = np.fromiter(map(seen.setdefault, paced(tree.keys, control), places), np.int32)
    return np.flatnonzero(first == np.arange(len(first))).astype(np.int32)
