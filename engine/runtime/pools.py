"""Solvers kept between calls, because for small trees making one costs more than running it."""

import os
from collections.abc import Callable
from typing import Generic, TypeVar

from engine.labelled import LabelledTree

Solver = TypeVar("Solver")

SMALL = 25_000
"""The most nodes, and the most label pairs, after which a solver's memory is worth keeping."""


class SolverPool(Generic[Solver]):
    """Safe between threads: a solver in use is not on the list."""

    def __init__(self, make: Callable[[], Solver]) -> None:
        self._make = make
        self._idle: list[Solver] = []

    def take(self) -> Solver:
        try:
            return self._idle.pop()
        except IndexError:
            return self._make()

    def put_back(self, solver: Solver, first: LabelledTree, second: LabelledTree) -> None:
        """Call this only after a run that ended well."""
        if max(len(first.parent), first.most * len(second.parent)) <= SMALL:
            self._idle.append(solver)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
