"""Runs the job that the visible page needs, and says which trees the user has chosen."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSignalBlocker, QTimer, Signal, Slot
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.runtime.control import Control
from mastgui.analysis.options import Options
from mastgui.app.jobs import JobRunner
from mastgui.app.many import jobs
from mastgui.app.many.bar import Bar
from mastgui.app.many.heat_map import PairsPage
from mastgui.app.many.jobs import Listing, Results
from mastgui.app.many.ranking import RankingView
from mastgui.app.many.rogue_chart import RoguePage
from mastgui.app.widgets.basic import column
from mastgui.batch import tables
from mastgui.batch.set_options import for_reference
from mastgui.batch.tree_set import TreeSet
from mastgui.common.wording import counted
from mastgui.phylogeny import Phylogeny

OPEN, RANK, TIES, PAIRS = "many: open", "many: rank", "many: ties", "many: pairs"
CHOOSE, COPY = "many: choose", "many: copy"
STOPPED = "Stopped"
MOST_ROWS_AT_ONCE = 5_000


class _Against(NamedTuple):
    reference: Phylogeny
    options: Options
    side: int
    """That of the reference."""


class ManyPanel(QWidget):
    tree_chosen = Signal(object)
    pair_chosen = Signal(object, object)
    taxon_chosen = Signal(str)
    told = Signal(str)

    def __init__(self, runner: JobRunner, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._runner = runner
        self._trees: TreeSet | None = None
        self._against: _Against | None = None
        self._listing: Listing | None = None
        self._feeds: dict[str, Results] = {}
        self._positions: WeakKeyDictionary[Phylogeny, int] = WeakKeyDictionary()
        self._marked: int | None = None
        self.bar, self.pages = Bar(), QStackedWidget()
        self.list, self.rogues, self.pairs = RankingView(), RoguePage(), PairsPage()
        for page in (self.list, self.rogues, self.pairs):
            self.pages.addWidget(page)
        self.setLayout(column(self.bar, self.pages, margins=(6, 4), spacing=4))
        self.pages.setMinimumHeight(11 * self.fontMetrics().height())
        self._timer = QTimer(self, interval=100)
        self._connect()
        self._update()

    def _connect(self) -> None:
        self._timer.timeout.connect(self._update)
        self.bar.tabs.currentChanged.connect(self.pages.setCurrentIndex)
        self.pages.currentChanged.connect(self._update)
        self.bar.stop.clicked.connect(self._stop)
        self.bar.again.clicked.connect(self._start_again)
        self.bar.copy.clicked.connect(self._copy)
        self.bar.burn_in.valueChanged.connect(self._open)
        self.list.chosen.connect(self._choose)
        self.pairs.chart.chosen.connect(self._choose)
        self.rogues.chart.chosen.connect(self.taxon_chosen)

    def set_trees(self, reference: Phylogeny, trees: TreeSet, options: Options, side: int) -> None:
        """Rank `trees`, which stand on `side` of the window. Only what has changed is redone."""
        before = self._against
        self._against = _Against(reference, for_reference(options, 1 - side), 1 - side)
        if before is None or trees is not self._trees:
            self._replace(trees)
        elif self._against != before:
            self._forget(RANK, TIES)
            if _for_pairs(options) != _for_pairs(before.options):
                self._forget(PAIRS)
            self._update()

    def clear(self) -> None:
        self._against = None
        self._replace(None)

    def index_of(self, tree: Phylogeny) -> int | None:
        """Where a tree that was chosen here stands among all the trees of the sources."""
        return self._positions.get(tree)

    def mark(self, position: int | None) -> None:
        """Select the tree that `index_of` would place there, or none, without choosing it."""
        self._marked = position
        if self._listing is not None and not self._runner.is_running(CHOOSE):
            self.list.mark(self._listing.index_at(position))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._update()

    def _replace(self, trees: TreeSet | None) -> None:
        self._trees, self._marked = trees, None
        with QSignalBlocker(self.bar.burn_in):
            self.bar.burn_in.setValue(0)
        self._open()

    @Slot()
    def _open(self) -> None:
        self._listing = None
        self._runner.discard(CHOOSE)
        self._forget(OPEN, RANK, TIES, PAIRS)
        self.list.ranking.set_trees((), (), ())
        self.pairs.chart.set_trees((), ())
        if self._trees is not None:
            burn_in = self.bar.burn_in.value() / 100
            self._start(OPEN, partial(jobs.list_trees, self._trees, burn_in), self._listed)
        self._update()

    def _listed(self, listing: Listing) -> None:
        self._listing = listing
        self.list.ranking.set_trees(listing.names, listing.positions, listing.name_ranks)
        if len(listing.names) <= jobs.MOST_IN_HEAT_MAP:
            self.pairs.chart.set_trees(listing.names, listing.positions.tolist())
        self.mark(self._marked)

    def _start(
        self,
        key: str,
        work: Callable[[Results, Control], Any],
        done: Callable[[Any], None] | None = None,
    ) -> None:
        results = self._feeds[key] = Results()

        def end(problem: str, result: object = None) -> None:
            results.ended, results.problem = True, problem
            if done and not problem:
                done(result)
            self._update()

        stopped = partial(end, STOPPED)
        self._runner.start(
            key, partial(work, results), partial(end, ""), failed=end, cancelled=stopped, quiet=True
        )

    def _forget(self, *keys: str) -> None:
        for key in keys:
            self._runner.discard(key)
            self._feeds.pop(key, None)
        if RANK in keys:
            self.list.ranking.forget_rows()
        if PAIRS in keys:
            self.pairs.forget_rows()

    @Slot()
    def _update(self) -> None:
        self._take_results()
        key = self._needed()
        if key is not None and key not in self._feeds and self.isVisible():
            self._start_comparing(key)
        self._show_state(key)
        if not any(results.rows or not results.ended for results in self._feeds.values()):
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()

    def _needed(self) -> str | None:
        """The job that the present page waits for, or was filled by."""
        page = self.pages.currentWidget()
        if self._listing is None:
            return OPEN if self._trees else None
        if page is self.pairs:
            return PAIRS
        ranked = self._feeds.get(RANK, Results())
        complete = ranked.ended and not ranked.problem and ranked.rogues[1]
        return TIES if page is self.rogues and complete else RANK

    def _start_comparing(self, key: str) -> None:
        if self._listing is None or self._against is None:
            return
        trees, (reference, options, side) = self._listing.trees, self._against
        if key == PAIRS:
            self._start(key, partial(jobs.pair_up, trees, _for_pairs(options)))
        else:
            self._start(key, partial(jobs.rank, trees, reference, options, side, key == TIES))

    def _take_results(self) -> None:
        ranked, ties, pairs = (self._feeds.get(key, Results()) for key in (RANK, TIES, PAIRS))
        self.list.ranking.add_rows(ranked.take_rows(MOST_ROWS_AT_ONCE))
        self.pairs.add_rows(pairs.take_rows(MOST_ROWS_AT_ONCE // 20))
        ties.rows.clear()
        # The ranges replace the bars only once they cover as many trees.
        self.rogues.set_rogues(*(ties if ties.ended and not ties.problem else ranked).rogues)

    def _show_state(self, key: str | None) -> None:
        results = self._feeds.get(key or "", Results(ended=True))
        if not results.ended:
            text = f"{results.control.stage or 'Starting'}…"
        elif results.problem:
            text = results.problem
        else:
            text = self._summary(key)
        progress = None if results.ended else results.control.progress
        self.bar.show_state(text, progress, results.problem == STOPPED)
        self.bar.copy.setEnabled(self._table() is not None)

    def _summary(self, key: str | None) -> str:
        if self._listing is None or self._against is None:
            return ""
        count, reference = len(self._listing.names), self._against.reference
        if key == PAIRS:
            return f"{counted(count * (count - 1) // 2, 'pair')} of {counted(count, 'tree')}."
        if key == RANK and self.pages.currentWidget() is self.rogues:
            if self._against.options.by_shape:
                return "There are no rogue taxa when shapes are compared: names play no part."
            return "No tree that could be compared shares a taxon with the reference."
        text = f"{counted(count, 'tree')} against {reference.title or 'the reference'}."
        failed = self.list.ranking.failures
        return f"{text} {failed:,} could not be compared." if failed else text

    @Slot()
    def _stop(self) -> None:
        for key in list(self._feeds):
            self._runner.cancel(key)

    @Slot()
    def _start_again(self) -> None:
        if (key := self._needed()) == OPEN:
            self._open()
        elif key is not None:
            self._forget(key)
            self._update()

    def _choose(self, *indices: int) -> None:
        if self._listing is not None:
            work = partial(_read, self._listing.trees, indices)
            self._runner.start(CHOOSE, work, partial(self._announce, indices))

    def _announce(self, indices: Sequence[int], trees: Sequence[Phylogeny]) -> None:
        assert self._listing is not None
        if len(trees) == 1:
            self.pairs.chart.mark(None)
        for index, tree in zip(indices, trees, strict=True):
            self._positions[tree] = int(self._listing.positions[index])
        (self.tree_chosen if len(trees) == 1 else self.pair_chosen).emit(*trees)

    def _table(self) -> Callable[[], Iterable[tables.Cells]] | None:
        """What the present page would copy."""
        page = self.pages.currentWidget()
        if page is self.list and self.list.ranking.rows:
            return lambda: tables.ranking_table(self.list.ranking.sorted_rows())
        if page is self.rogues and self.rogues.chart.rogues:
            return lambda: tables.rogue_table(self.rogues.chart.rogues)
        if page is self.pairs and self.pairs.chart.rows:
            chart = self.pairs.chart
            return lambda: tables.matrix_table(chart.names, chart.rows[:], "share")
        return None

    @Slot()
    def _copy(self) -> None:
        if (table := self._table()) is not None:
            work = partial(jobs.table_text, table())
            self._runner.start(COPY, work, self._copied)

    def _copied(self, text: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self.told.emit("Copied the table to the clipboard.")


def _for_pairs(options: Options) -> Options:
    return replace(options, root_first=None, root_second=None)


def _read(trees: TreeSet, indices: Sequence[int], control: Control) -> list[Phylogeny]:
    return [trees.tree(index, control) for index in indices]
