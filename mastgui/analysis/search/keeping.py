"""The best agreement subtree that holds chosen taxa: at least one copy of each.

A taxon that can be matched only once is forced in by a weight above all the rest together. On a
name that both trees repeat, such a weight would reward every copy. So when the best subtree lacks
that name, each pair of its copies is forced in turn, under a label of its own.
"""

import heapq
from collections.abc import Sequence
from itertools import product

import numpy as np

import engine
from engine.labelled import MAX_WEIGHT
from engine.runtime.arrays import LongArray
from engine.runtime.control import Control
from mastgui.analysis.search.problem import OnBound, Problem, copies
from mastgui.common import InputError

MOST_TRIALS = 2_000

Pins = tuple[tuple[int, int], ...]


class TooManyTrials(Exception):
    def __init__(self, label: int) -> None:
        super().__init__(label)
        self.label = label


def solve_keeping(
    problem: Problem,
    kept: Sequence[int],
    control: Control,
    weights: LongArray | None = None,
    on_bound: OnBound | None = None,
) -> engine.Agreement | None:
    """None if no agreement subtree holds all the `kept` labels."""
    if not kept:
        return problem.solve(control, weights, on_bound)
    return _Search(problem, kept, control, weights).run(on_bound)


class _Search:
    def __init__(
        self, problem: Problem, kept: Sequence[int], control: Control, weights: LongArray | None
    ) -> None:
        self.problem, self.control = problem, control
        self.kept = np.array(kept)
        ones, others = copies(problem.first.label, problem.second.label)
        self.pairs = ones * others
        self.weights = np.ones(len(ones), np.int64) if weights is None else weights
        room = np.minimum(ones, others)
        self.single = self.kept[room[self.kept] == 1]
        room[self.single] = 0
        self.bonus = int(self.weights @ room) + 1
        if self.bonus * int(ones[self.kept].sum()) > MAX_WEIGHT // 2:
            raise InputError("Too many taxa are kept for trees of this size. Keep fewer.")

    def run(self, on_bound: OnBound | None) -> engine.Agreement | None:
        """Best first: forcing more never gains, so the first answer that holds all is the best."""
        best = self._forcing((), on_bound and self._only_complete(on_bound))
        queue: list[tuple[int, int, Pins, engine.Agreement]] = [(0, 0, (), best)] if best else []
        trials = 0
        while queue:
            _, _, pins, best = heapq.heappop(queue)
            missing = self._missing(best)
            if not len(missing):
                return best
            label = int(missing[np.argmin(self.pairs[missing])])
            for pin in self._pins(label):
                trials += 1
                if trials > MOST_TRIALS:
                    raise TooManyTrials(label)
                if found := self._forcing((*pins, pin)):
                    heapq.heappush(queue, (-found.weight, -trials, (*pins, pin), found))
                    if found.weight == best.weight and not len(self._missing(found)):
                        return found
        return None

    def _forcing(self, pins: Pins, on_bound: OnBound | None = None) -> engine.Agreement | None:
        first, second = self.problem.first.label.copy(), self.problem.second.label.copy()
        ones, others = np.array(pins, np.int32).reshape(-1, 2).T
        weights = np.append(self.weights, self.weights[first[ones]] + self.bonus)
        weights[self.single] += self.bonus
        first[ones] = second[others] = len(self.weights) + np.arange(len(pins))
        found = self.problem.relabelled(first, second).solve(self.control, weights, on_bound)
        weight = int(self.weights[self.problem.first.label[found.first]].sum())
        if found.weight - weight < self.bonus * (len(self.single) + len(pins)):
            return None
        return engine.Agreement(weight, found.first, found.second)

    def _pins(self, label: int) -> "product[tuple[int, int]]":
        first, second = self.problem.first.label, self.problem.second.label
        return product(
            np.flatnonzero(first == label).tolist(), np.flatnonzero(second == label).tolist()
        )

    def _missing(self, agreement: engine.Agreement) -> LongArray:
        return self.kept[~np.isin(self.kept, self.problem.first.label[agreement.first])]

    def _only_complete(self, on_bound: OnBound) -> OnBound:
        def report(agreement: engine.Agreement) -> None:
            if not len(self._missing(agreement)):
                on_bound(agreement)

        return report
