"""The taxa that are in every maximum agreement subtree."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import BoolArray, IntArray
from engine.control import Control
from mastgui.analysis.comparison import Comparison, Status
from mastgui.analysis.keeping import TooManyTrials, solve_keeping
from mastgui.analysis.problem import Problem, copies
from mastgui.errors import InputError


def with_core(comparison: Comparison, control: Control | None = None) -> Comparison:
    """A repeated name is in the core if every maximum subtree has some copy of it.

    With taxa to keep, only the subtrees that hold them count.
    """
    if comparison.options.labels == "shape":
        raise InputError("There are no core taxa when shapes are compared: names play no part.")
    if not comparison.exact:
        raise InputError("The core taxa cannot be found before the search has finished.")
    control = control or Control()
    control.begin("Finding the taxa in every maximum agreement subtree")
    matched = comparison.first.nodes(Status.AGREES)
    core = core_labels(comparison.problem, comparison.kept, matched, control)
    first, second = (
        replace(side, core=core[side.label] & (side.status == Status.AGREES))
        for side in comparison.sides
    )
    return replace(comparison, first=first, second=second)


def core_labels(
    problem: Problem, kept: Sequence[int], matched: IntArray, control: Control
) -> BoolArray:
    """Whether each label is in the core, given the first tree's nodes in one maximum subtree."""
    return _CoreSearch(problem, kept, matched, control).run()


class _CoreSearch:
    """Starts from the labels of one answer, and strikes out those that another answer lacks."""

    def __init__(
        self, problem: Problem, kept: Sequence[int], matched: IntArray, control: Control
    ) -> None:
        self.problem, self.kept, self.size, self.control = problem, kept, len(matched), control
        self.room = np.minimum(*copies(problem.first.label, problem.second.label))
        self.candidate = problem.held(matched, len(self.room))

    def run(self) -> BoolArray:
        if self.size == self.room.sum():
            return self.candidate
        doubtful = np.ones_like(self.candidate)
        doubtful[list(self.kept)] = False
        repeated = doubtful & (self.room > 1)
        if np.any(repeated & self.candidate):
            self._exhaust(repeated)
        self._exhaust(doubtful & ~repeated)
        # Fewest copies in all is no proof for a repeated name: an answer may lack it, and have more
        # copies of another. Each needs a search of its own.
        labels = np.flatnonzero(repeated & self.candidate)
        for done, label in enumerate(labels.tolist()):
            self.control.progress = 0.5 + 0.5 * done / len(labels)
            if self.candidate[label]:
                self._avoid(np.arange(len(repeated)) == label)
        return self.candidate

    def _exhaust(self, among: BoolArray) -> None:
        while np.any(among & self.candidate) and self._avoid(among & self.candidate):
            self.control.progress += (0.5 - self.control.progress) / 3

    def _avoid(self, unwanted: BoolArray) -> bool:
        """Find the maximum subtree with the fewest of these labels. Did it strike any out?"""
        # One more taxon outweighs all the unwanted ones that an answer can hold.
        unit = min(int(self.room[unwanted].sum()), self.size) + 1
        weights = unit - unwanted.astype(np.int64)
        try:
            found = solve_keeping(self.problem, self.kept, Control(self.control), weights)
        except TooManyTrials:
            raise InputError(
                "The core taxa cannot be found while a name with so many copies is kept."
            ) from None
        assert found is not None, "weights cannot make the kept taxa conflict"
        held = self.problem.held(found.first, len(self.room))
        self.candidate &= held
        return not held[unwanted].all()
