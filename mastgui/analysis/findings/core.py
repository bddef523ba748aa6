"""The taxa that are in every maximum agreement subtree."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from engine.runtime.arrays import BoolArray
from engine.runtime.control import Control
from mastgui.analysis.findings.base import Finding
from mastgui.analysis.search.ties import Ties
from mastgui.analysis.status import Status

if TYPE_CHECKING:
    from mastgui.analysis.result import Comparison


@dataclass(frozen=True, eq=False)
class Core(Finding):
    """A repeated name is in the core if every maximum subtree has some copy of it.

    With taxa to keep, only the subtrees that hold them count.
    """

    nodes: tuple[BoolArray, BoolArray]
    """For each side and node, whether it agrees and its taxon is in the core."""

    stage = "Finding the taxa in every maximum agreement subtree"
    subject = "which taxa always agree"

    @classmethod
    def obstacle(cls, comparison: "Comparison") -> str:
        if comparison.options.by_shape:
            return "There are no core taxa when shapes are compared: names play no part."
        return super().obstacle(comparison)

    @classmethod
    def work_out(cls, comparison: "Comparison", control: Control) -> Self:
        matched = comparison.first.nodes(Status.AGREES)
        core = Ties(comparison.problem, comparison.kept, matched, control).in_all()
        first = core[comparison.first.label] & (comparison.first.status == Status.AGREES)
        # Linked leaves have different labels on the two sides.
        second = np.zeros(len(comparison.second.label), np.bool_)
        second[comparison.first.partner[first]] = True
        return cls((first, second))
