"""Is the agreement more than chance? A permutation test on the user's own trees."""

import os
import threading
from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral

import numpy as np

from engine import LabelledTree
from engine.arrays import IntArray
from engine.control import Control
from mastgui.analysis.comparison import Chance, Comparison, Status
from mastgui.errors import InputError

DEFAULT_SEED = 1
MOST_PERMUTATIONS = 10_000_000


def with_chance(
    comparison: Comparison,
    permutations: int,
    seed: int = DEFAULT_SEED,
    control: Control | None = None,
) -> Comparison:
    """Shuffle the shared names on the second tree, and compare again each time.

    The shuffles keep no taxa. The result depends on the seed, but not on the number of cores.
    """
    check_chance(permutations, seed)
    if comparison.options.labels == "shape":
        raise InputError("Shuffling names tests nothing when shapes are compared.")
    if not comparison.exact:
        raise InputError("The test against chance cannot run before the search has finished.")
    sizes = _Shuffles(comparison, permutations, seed, control or Control()).run()
    as_large = int(np.count_nonzero(sizes >= comparison.size))
    p = (1 + as_large) / (permutations + 1)
    return replace(comparison, chance=Chance(tuple(sizes.tolist()), float(sizes.mean()), p, seed))


def check_chance(permutations: object, seed: object) -> None:
    if not (isinstance(permutations, Integral) and 1 <= int(permutations) <= MOST_PERMUTATIONS):
        raise InputError(
            f"The number of permutations must be from 1 to {MOST_PERMUTATIONS:,}, "
            f"not {permutations!r}."
        )
    if not (isinstance(seed, Integral) and int(seed) >= 0):
        raise InputError(f"The seed must be a whole number from 0 up, not {seed!r}.")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Shuffles:
    def __init__(self, comparison: Comparison, count: int, seed: int, control: Control) -> None:
        control.begin("Shuffling names")
        self.problem, self.seed, self.control = comparison.problem, seed, control
        second = comparison.second
        shared = (second.status == Status.AGREES) | (second.status == Status.CONFLICTS)
        # Names of leaves stay on leaves, and those of inner nodes on inner nodes.
        self.groups = [np.flatnonzero(shared & (second.tree.is_leaf == kind)) for kind in (1, 0)]
        self.sizes = np.zeros(count, np.int32)
        self._turns: Iterator[int] = iter(range(count if comparison.shared else 0))
        self._lock = threading.Lock()

    def run(self) -> IntArray:
        """Threads do, since the engine releases the GIL."""
        from concurrent.futures import ThreadPoolExecutor

        workers = min(usable_cores(), len(self.sizes))
        with ThreadPoolExecutor(workers, "mastgui-chance") as pool:
            try:
                for job in [pool.submit(self._work) for _ in range(workers)]:
                    job.result()
            finally:
                self._turns = iter(())
        return self.sizes

    def _work(self) -> None:
        control = Control(self.control)
        while (turn := self._next_turn()) is not None:
            control.check()
            random = np.random.default_rng([self.seed, turn])
            label = self.problem.second.label.copy()
            for nodes in self.groups:
                label[nodes] = random.permutation(label[nodes])
            shuffled = self.problem._replace(second=LabelledTree(self.problem.second.parent, label))
            self.sizes[turn] = shuffled.solve(control).weight
            self.control.progress = turn / len(self.sizes)

    def _next_turn(self) -> int | None:
        with self._lock:
            return next(self._turns, None)
