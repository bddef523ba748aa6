"""An order of trees in which similar ones stand together, so that islands show in a matrix."""

import numpy as np
from numpy.typing import NDArray

from engine.runtime.arrays import IntArray
from engine.runtime.control import Control
from mastgui.common.chunks import give_way


def similarity_order(similarity: NDArray[np.floating], control: Control) -> IntArray:
    """The leaves of an average-linkage clustering, found by chains of nearest neighbours."""
    between = similarity.astype(np.float64)
    np.fill_diagonal(between, -np.inf)
    clusters = {tree: [tree] for tree in range(len(between))}
    chain: list[int] = []
    while len(clusters) > 1:
        give_way(control)
        chain = chain or [next(iter(clusters))]
        last = chain[-1]
        nearest = int(between[last].argmax())
        if len(chain) < 2 or between[last, nearest] > between[last, chain[-2]]:
            chain.append(nearest)
            continue
        one, other = sorted((chain.pop(), chain.pop()))
        ones, others = clusters[one], clusters.pop(other)
        mean = (len(ones) * between[one] + len(others) * between[other]) / len(ones + others)
        between[one] = between[:, one] = mean
        between[other] = between[:, other] = -np.inf
        clusters[one] = _joined(ones, others, similarity)
    return np.array(clusters.get(0, []), np.int32)


def _joined(ones: list[int], others: list[int], similarity: NDArray[np.floating]) -> list[int]:
    """With their most similar ends together."""
    ways = [(left, right) for left in (ones, ones[::-1]) for right in (others, others[::-1])]
    left, right = max(ways, key=lambda way: similarity[way[0][-1], way[1][0]])
    return left + right
