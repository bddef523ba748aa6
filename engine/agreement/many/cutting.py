"""The blocks that a profile's common clades cut it into."""

from collections.abc import Callable

import numpy as np

from engine.agreement.many.clades import Clades
from engine.agreement.many.profile import Profile


def fold_blocks(profile: Profile, solve: Callable[[Profile, bool], int]) -> int:
    """Solve the common clades, smallest first, and return what stands for the whole.

    `solve` gets a block and whether it is the top one. It returns what is to stand for that clade
    among the `taxa` of the block above.
    """
    common = Clades(profile).common()
    if len(common) == 1:
        return solve(profile, True)
    # Each solved clade goes by its first leaf: what stands for it, and where it ends in each tree.
    taxa, following = profile.taxa.copy(), list(range(1, len(profile.taxa) + 1))
    ends = np.empty(profile.order.shape[::-1], np.int32)
    trees = np.arange(len(profile))[:, np.newaxis]
    ends[profile.order, trees] = np.arange(len(taxa))
    for first, last in common:
        leaves = [first]
        while following[leaves[-1]] <= last:
            leaves.append(following[leaves[-1]])
        places = ends[leaves].T
        order = places.argsort(axis=1).astype(np.int32)
        places = places[trees, order]
        depth = profile.depth[trees, places]
        depth[:, -1] = -1
        taxa[first] = solve(Profile(taxa[leaves], order, depth), last - first == len(taxa) - 1)
        following[first], ends[first] = last + 1, places[:, -1]
    return int(taxa[0])
