"""The better of two forests, place by place."""

import numpy as np

from engine.agreement.forest.greedy import Forest
from engine.runtime.arrays import IntArray


def blend(best: Forest, trial: Forest) -> Forest:
    """Take the trial's groups wherever it needs fewer.

    Groups of the two forests that have a taxon or a branch in common belong to one place. Places
    have nothing in common, so any choice between the forests for each is a forest again.
    """
    count = len(best.of_taxon) + 1
    ours, theirs = np.concatenate(best), np.concatenate(trial)
    both = (ours > 0) & (theirs > 0)
    # A name is a taxon of its group, so groups of one name always meet.
    meetings = np.unique(ours[both].astype(np.int64) * count + theirs[both])
    place = _components(count, *np.divmod(meetings, count))
    needed = [np.bincount(place[names(forest)], minlength=count) for forest in (best, trial)]
    # A last entry answers for the subtree.
    better = np.append((needed[1] < needed[0])[place], False)
    chosen = np.where(better[theirs], theirs, np.where(better[ours], 0, ours))
    return Forest(chosen[: count - 1], chosen[count - 1 :])


def names(forest: Forest) -> IntArray:
    return np.unique(forest.of_taxon[forest.of_taxon > 0])


def _components(count: int, ones: IntArray, others: IntArray) -> IntArray:
    """For each number, the least one that the pairs join it to."""
    least = np.arange(count, dtype=np.int32)
    while np.any(least[ones] != least[others]):
        ends = least[ones], least[others]
        np.minimum.at(least, np.maximum(*ends), np.minimum(*ends))
        while np.any(least != (shorter := least[least])):
            least = shorter
    return least
