"""A large rooted comparison, cut into parts for threads.

Each path above more than a *grain* of nodes gets a solver of its own, which is dropped with its
memory when the path ends. Its smaller side trees are solved in runs of about a grain. The path
takes their tables in the order of a single solver, so the subtree is the very same.
"""

import threading
from functools import partial

from engine.agreement.rooted.pair import TreePair
from engine.agreement.rooted.path_solver import PathSolver
from engine.agreement.rooted.tables import SideTables
from engine.runtime.control import Control
from engine.runtime.threads import Tasks

LEAST_GRAIN = 8_000
PARTS = 32
MOST_PAIRS_A_NODE = 16
"""With more repeats than this, the tables that wait for their path could outgrow all the rest."""


def grain_of(pair: TreePair) -> int:
    """The nodes in a part, or 0 where one solver does better alone."""
    nodes = pair.first.count
    if nodes <= 2 * LEAST_GRAIN or pair.pairs > MOST_PAIRS_A_NODE * nodes:
        return 0
    return max(LEAST_GRAIN, nodes // PARTS)


class Parts:
    """The tasks are ranked by their nodes in the first tree, which is a single solver's order."""

    def __init__(self, leader: PathSolver, grain: int) -> None:
        self.leader, self.grain, self.tasks = leader, grain, Tasks()
        self.lock = threading.Lock()
        self._watched = leader.control
        self._done, self._work = 0.0, max(leader.total_work(), 1.0)
        self._idle: list[PathSolver] = []

    def solve(self) -> None:
        """As the leader's `solve`."""
        self.leader.set_control(Control(self._watched))
        self.tasks.add(0, partial(_LargePath(self, self.leader, None, 0).open, 0))
        self.tasks.run()

    def solve_run(self, path: "_LargePath", start: int, stop: int, group: int) -> None:
        with self.lock:
            solver = self._idle.pop() if self._idle else None
        solver = solver or PathSolver(self.leader)
        tables = solver.solve_run(path.solver, start, stop, group)
        self.note_progress(solver)
        self._idle.append(solver)
        path.deliver(start, tables)

    def solve_large(self, path: "_LargePath", top: int, group: int) -> None:
        _LargePath(self, PathSolver(self.leader), path, top).open(group)

    def note_progress(self, solver: PathSolver) -> None:
        with self.lock:
            self._done += solver.done
            solver.done = 0
            self._watched.progress = self._done / self._work


class _LargePath:
    def __init__(self, parts: Parts, solver: PathSolver, owner: "_LargePath | None", top: int):
        self.parts, self.solver, self.owner, self.top = parts, solver, owner, top
        self._runs: list[tuple[int, int]] = []  # Those still to take, the last one first.
        self._tables: dict[int, SideTables] = {}
        self._waiting = False

    def open(self, group: int) -> None:
        parts = self.parts
        self.solver.open_large(self.owner.solver if self.owner else self.solver, self.top, group)
        runs = self.solver.runs(parts.grain)
        self._runs = [(start, stop) for start, stop, _, _ in reversed(runs)]
        for start, stop, group, side_trees in runs:
            if side_trees == stop - start:
                self._tables[start] = SideTables(self.solver.control)
            elif stop - start > parts.grain:
                parts.tasks.add(start, partial(parts.solve_large, self, start, group))
            else:
                parts.tasks.add(start, partial(parts.solve_run, self, start, stop, group))
        self._advance()

    def deliver(self, start: int, tables: SideTables) -> None:
        with self.parts.lock:
            self._tables[start] = tables
            if self._waiting and start == self._runs[-1][0]:
                self._waiting = False
                self.parts.tasks.add(start, self._advance)

    def _advance(self) -> None:
        """Take the runs that are ready. No thread ever waits for one."""
        while self._runs:
            start, stop = self._runs[-1]
            with self.parts.lock:
                if start not in self._tables:
                    self._waiting = True
                    return
                self._runs.pop()
            self.solver.take_run(self._tables.pop(start), stop)
            self.parts.note_progress(self.solver)
        tables = self.solver.close_large()
        del self.solver
        if self.owner:
            self.owner.deliver(self.top, tables)
