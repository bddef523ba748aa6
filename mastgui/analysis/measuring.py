"""The size of a comparison without its notices and its picture, for runs over many pairs."""

from typing import Literal

from engine.control import Control
from mastgui.analysis.chunks import take
from mastgui.analysis.pairing import Pairing
from mastgui.analysis.prepared import PreparedTree
from mastgui.analysis.problem import left_out
from mastgui.analysis.taxa import Taxa


class Measure:
    """The fields mean what those of `Comparison` do."""

    def __init__(self, pairing: Pairing, control: Control) -> None:
        self._pairing = pairing
        self._matched = pairing.solve(control).first
        self.size = len(self._matched)
        self.shared = pairing.shared

    @property
    def rooting(self) -> Literal["rooted", "unrooted"]:
        return "unrooted" if self._pairing.problem.unrooted else "rooted"

    @property
    def agreement(self) -> tuple[str, ...]:
        nodes = self._matched.copy()
        nodes.sort()
        return tuple(filter(None, take(self._pairing.forms[0].shape.tree.names, nodes)))

    @property
    def conflicting(self) -> tuple[str, ...]:
        first, second, _ = self._pairing.problem
        nodes = left_out(first.label, second.label, self._matched)
        return tuple(filter(None, take(self._pairing.forms[0].shape.tree.names, nodes)))


def measure(
    first: PreparedTree,
    second: PreparedTree,
    control: Control | None = None,
    taxa: Taxa | None = None,
) -> Measure:
    """Compare two trees that were prepared with the same options.

    To match names once for many pairs, pass the `Taxa` of any two trees with the same `names`.
    """
    control = control or Control()
    return Measure(Pairing(first, second, taxa or Taxa(first, second, control)), control)
