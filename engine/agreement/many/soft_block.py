"""One block with soft polytomies. Binary trees mean the same either way, so they come first."""

import time
from collections.abc import Callable

import numpy as np

from engine.agreement.many.block import Found
from engine.agreement.many.clades import Clades
from engine.agreement.many.profile import Profile
from engine.agreement.soft.clock import Clock
from engine.runtime.arrays import BoolArray, IntArray

SolveHard = Callable[[Profile, IntArray, Clock, bool], Found]

HARD_SHARE = 0.25
"""Of the time that is left, what the hard answer may take. It is only where the solver starts."""


def solve_soft_block(
    block: Profile, weights: IntArray, clock: Clock, unrooted: bool, solve_hard: SolveHard
) -> Found:
    """`solve_hard` answers by the `taxa` of the profile that it gets."""
    block = Profile(np.arange(len(weights), dtype=np.int32), block.order, block.depth)
    free = np.zeros(len(weights), np.bool_) if unrooted else _at_the_root(block)
    if free.all():
        return Found(free, int(weights.sum()))
    found = _solve(block.restricted(~free), weights, clock, unrooted, solve_hard)
    return Found(found.held | free, found.upper_bound + int(weights[free].sum()))


def binary_trees(profile: Profile, unrooted: bool) -> BoolArray:
    return _clades(profile, unrooted).binary()


def _solve(
    block: Profile, weights: IntArray, clock: Clock, unrooted: bool, solve_hard: SolveHard
) -> Found:
    from engine.agreement.soft.many_trees import compatible_in_all

    binary = binary_trees(block, unrooted)
    bound = int(weights[block.taxa].sum())
    if binary.any():
        found = solve_hard(block.of_trees(np.flatnonzero(binary)), weights, clock, unrooted)
        led = block.of_trees(np.argsort(~binary, kind="stable"))
        if not _clades(led.restricted(found.held[led.taxa]), unrooted).foreign().any():
            return found
        bound = found.upper_bound
    brief = Clock(clock.control, HARD_SHARE * (clock.deadline - time.monotonic()))
    held = solve_hard(block, weights, brief, unrooted).held
    if weights[held].sum() < bound:
        held[block.taxa], proved = compatible_in_all(
            [block.tree(index) for index in range(len(block))],
            weights[block.taxa].astype(np.int64),
            clock.control,
            unrooted=unrooted,
            deadline=clock.deadline,
            start=held[block.taxa],
        )
        bound = min(bound, proved)
    return Found(held, bound)


def _clades(profile: Profile, unrooted: bool) -> Clades:
    return Clades(profile.rooted_at(0) if unrooted and len(profile.taxa) > 1 else profile)


def _at_the_root(block: Profile) -> BoolArray:
    """The leaves that are in no smaller clade of any tree, and so in no conflict."""
    top = block.depth[:, :-1].min(axis=1, keepdims=True)
    deeper = np.maximum(block.depth, np.roll(block.depth, 1, axis=1)) > top
    return np.bincount(block.order[deeper], minlength=len(block.taxa)) == 0
