"""Which taxa are in every maximum subtree, and which in none. Weights steer the search."""

from collections.abc import Sequence

import numpy as np

from engine.runtime.arrays import BoolArray, IntArray, LongArray
from engine.runtime.control import Control
from mastgui.analysis.search.keeping import TooManyTrials, solve_keeping
from mastgui.analysis.search.problem import Problem
from mastgui.common import InputError


class Ties:
    """Starts from one maximum subtree: the first tree's `matched` nodes.

    With labels to keep, only the subtrees that hold them count. A subtree holds a repeated label if
    it has some copy. Results are by label, as long as those of `Problem.room`.
    """

    def __init__(
        self, problem: Problem, kept: Sequence[int], matched: IntArray, control: Control
    ) -> None:
        self.problem, self.kept, self.size, self.control = problem, kept, len(matched), control
        self.room = problem.room()
        self.held = problem.held(matched, len(self.room))
        self._in_all, self._in_some = self.held.copy(), self.held.copy()

    def in_all(self) -> BoolArray:
        """Strikes out, of the labels of one answer, those that another answer lacks."""
        if self.size == self.room.sum():
            return self._in_all
        doubtful = np.ones_like(self._in_all)
        doubtful[list(self.kept)] = False
        repeated = doubtful & (self.room > 1)
        self._exhaust(repeated)
        self._exhaust(doubtful & ~repeated)
        # Fewest copies in all is no proof for a repeated name: an answer may lack it, and have more
        # copies of another. Each needs a search of its own.
        labels = np.flatnonzero(repeated & self._in_all)
        for done, label in enumerate(labels.tolist()):
            self.control.progress = 0.5 + 0.5 * done / len(labels)
            if self._in_all[label]:
                self._avoid(np.arange(len(repeated)) == label)
        return self._in_all

    def in_none(self) -> BoolArray:
        """Seeks the maximum subtree with the most labels that none has held, until it has none."""
        while (unseen := (self.room > 0) & ~self._in_some).any():
            # One more taxon outweighs all the favoured ones that a subtree can hold.
            if not self._heaviest(self.size + 1 + unseen.astype(np.int64))[unseen].any():
                break
        return unseen

    def _exhaust(self, among: BoolArray) -> None:
        while np.any(among & self._in_all) and self._avoid(among & self._in_all):
            self.control.progress += (0.5 - self.control.progress) / 3

    def _avoid(self, unwanted: BoolArray) -> bool:
        """Find the maximum subtree with the fewest of these labels. Did it strike any out?"""
        # One more taxon outweighs all the unwanted ones that an answer can hold.
        unit = min(int(self.room[unwanted].sum()), self.size) + 1
        return not self._heaviest(unit - unwanted.astype(np.int64))[unwanted].all()

    def _heaviest(self, weights: LongArray) -> BoolArray:
        try:
            found = solve_keeping(self.problem, self.kept, Control(self.control), weights)
        except TooManyTrials:
            raise InputError(
                "Ties cannot be examined while a name with so many copies is kept."
            ) from None
        assert found is not None, "weights cannot make the kept taxa conflict"
        held = self.problem.held(found.first, len(self.room))
        self._in_all &= held
        self._in_some |= held
        return held
