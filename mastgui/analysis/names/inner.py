"""Whether the name of an inner node says anything about its clade."""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from mastgui.common.chunks import take
from mastgui.phylogeny import Phylogeny

_MADE_UP = re.compile(
    r"""
      (?: i?node | i?n | i | inner | internal ) [\W_]* \d  # NODE_0001051, n17, Node3__x
    | mrcaott \d                                          # Open Tree's unnamed ancestors
    | \d+ (?: [._/] | $ )                                  # A number, or a support with a tag
    | root $
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NUMBERED = re.compile(r"(\D+)\d+")
_SERIES = 20
"""More names than this with one stem and a number, such as MCC_60, are a program's."""
_SAMPLE = 2_000


def telling_names(tree: Phylogeny) -> Callable[[str], bool]:
    """A test of inner names that fails an empty one, and those that programs make up."""
    inner = np.flatnonzero(~tree.is_leaf)
    found = map(_NUMBERED.fullmatch, set(take(tree.names, inner[:: len(inner) // _SAMPLE + 1])))
    stems = Counter(each[1] for each in found if each)

    def is_telling(name: str) -> bool:
        numbered = _NUMBERED.fullmatch(name)
        in_series = numbered is not None and stems[numbered[1]] > _SERIES
        return bool(name) and not in_series and not _MADE_UP.match(name)

    return is_telling
