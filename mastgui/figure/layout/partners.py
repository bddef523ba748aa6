"""Which nodes of the two trees belong together."""

from typing import NamedTuple

import numpy as np

from engine.runtime.arrays import BoolArray, IntArray
from mastgui.analysis.result import Comparison
from mastgui.analysis.status import Status


class Partners(NamedTuple):
    """Pairs of a node of the first tree and a node of the second, each pair once."""

    first: IntArray
    second: IntArray
    agrees: BoolArray


def partners_of(comparison: Comparison) -> Partners:
    """Every node with its partner. Repeated names and link tables can give a node several."""
    first, second = comparison.first, comparison.second
    forth = np.flatnonzero(first.partner >= 0)
    back = np.flatnonzero(second.partner >= 0)
    back = back[first.partner[second.partner[back]] != back]
    extra = np.reshape(comparison.extra_links, (-1, 2))
    others = np.zeros(len(back) + len(extra), bool)
    return Partners(
        np.concatenate([forth, second.partner[back], extra[:, 0]]).astype(np.int32),
        np.concatenate([first.partner[forth], back, extra[:, 1]]).astype(np.int32),
        np.concatenate([first.status[forth] == Status.AGREES, others]),
    )
