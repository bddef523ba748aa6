"""Which taxa one comparison leaves out, and how far that depends on the choice among ties."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import BoolArray, IntArray
from engine.control import Control
from mastgui.analysis.core import core_labels
from mastgui.analysis.keeping import TooManyTrials, solve_keeping
from mastgui.analysis.pairing import Pairing
from mastgui.batch.rows import Fate
from mastgui.errors import InputError


def fates_by_label(
    pairing: Pairing, matched: IntArray, ties: bool, control: Control
) -> NDArray[np.uint8]:
    """The `Fate` bits of each label, given the first tree's `matched` nodes."""
    shared = np.minimum(*pairing.taxa.copies) > 0
    out = shared & ~pairing.problem.held(matched, len(shared))
    fates = shared * Fate.SHARED.value + out * Fate.LEFT_OUT.value
    if ties and len(matched) < pairing.shared:
        fates += _in_none(pairing, out, len(matched), control) * Fate.ALWAYS_OUT.value
        fates += (shared & ~_in_all(pairing, matched, control)) * Fate.SOMETIMES_OUT.value
    return fates.astype(np.uint8)


def _in_none(pairing: Pairing, out: BoolArray, size: int, control: Control) -> BoolArray:
    """Seek the maximum subtree with the most taxa that none has held yet, until it has none."""
    while out.any():
        # One more taxon outweighs all the favoured ones that a subtree can hold.
        weights = size + 1 + out.astype(np.int64)
        try:
            found = solve_keeping(pairing.problem, pairing.taxa.kept, control, weights)
        except TooManyTrials:
            raise InputError(
                "Ties cannot be examined while a name with so many copies is kept."
            ) from None
        assert found is not None, "weights cannot make the kept taxa conflict"
        held = pairing.problem.held(found.first, len(out))
        if not held[out].any():
            break
        out = out & ~held
    return out


def _in_all(pairing: Pairing, matched: IntArray, control: Control) -> BoolArray:
    core = core_labels(pairing.problem, pairing.taxa.kept, matched, control)
    return np.pad(core, (0, pairing.taxa.count + 1 - len(core)))
