"""The engine's matched nodes as the two trees that are drawn."""

from typing import NamedTuple

import numpy as np

import engine
from engine.arrays import IntArray
from mastgui.analysis.comparison import ComparedTree, Status
from mastgui.analysis.pairing import Pairing
from mastgui.analysis.reshaping import Reshaped, rerooted
from mastgui.analysis.roots import matching_place


class _Side(NamedTuple):
    shape: Reshaped
    label: IntArray
    matched: IntArray
    dropped: IntArray
    rerooted: bool = False


def compared_trees(
    pairing: Pairing, agreement: engine.Agreement
) -> tuple[ComparedTree, ComparedTree]:
    sides = [_side(pairing, 0, agreement.first), _side(pairing, 1, agreement.second)]
    if pairing.problem.unrooted:
        # The second tree follows the first, unless the user has picked a root for it alone.
        options = pairing.options
        follower = int(options.root_second is None or options.root_first is not None)
        sides[follower] = _following(sides[follower], sides[1 - follower])
    return _compared(pairing, 0, *sides), _compared(pairing, 1, *reversed(sides))


def _side(pairing: Pairing, side: int, matched: IntArray) -> _Side:
    dropped = pairing.dropped_nodes(side) if pairing.taxa.dropped else matched[:0]
    label = (pairing.problem.second if side else pairing.problem.first).label
    return _Side(pairing.forms[side].shape, label, matched, dropped)


def _following(side: _Side, model: _Side) -> _Side:
    tree = side.shape.tree
    place = matching_place(model.shape.tree.parent, model.matched, tree.parent, side.matched)
    if place is None:
        return side
    turned = rerooted(tree, place)
    new = np.empty(tree.node_count + 1, np.int32)
    new[turned.origin] = np.arange(len(turned.origin), dtype=np.int32)
    shape = side.shape.then(turned)
    return _Side(shape, turned.carry(side.label), new[side.matched], new[side.dropped], True)


def _compared(pairing: Pairing, index: int, side: _Side, other: _Side) -> ComparedTree:
    partner = _conflict_partners(pairing, side, other)
    in_other = partner >= 0 if pairing.options.labels != "shape" else side.label >= 0
    status = np.where(in_other, _CONFLICTS, (side.label >= 0) * _UNSHARED)
    status[side.dropped] = Status.DROPPED
    status[side.matched] = Status.AGREES
    partner[side.matched] = other.matched
    return ComparedTree(
        source=pairing.trees[index].source,
        tree=side.shape.tree,
        origin=side.shape.origin,
        status=status,
        partner=partner,
        label=side.label,
        branch=side.shape.branch,
        collapsed=pairing.forms[index].collapsed,
        rerooted=side.rerooted,
    )


_CONFLICTS, _UNSHARED = np.uint8(Status.CONFLICTS), np.uint8(Status.UNSHARED)


def _conflict_partners(pairing: Pairing, side: _Side, other: _Side) -> IntArray:
    """For each node, one of the other tree with its label: an unmatched one if there is any."""
    if pairing.options.labels == "shape":
        return np.full(len(side.label), -1, np.int32)
    node_of = np.full(pairing.taxa.count + 1, -1, np.int32)
    unmatched = other.label.copy()
    node_of[unmatched[other.matched]] = other.matched
    unmatched[other.matched] = -1
    node_of[unmatched] = np.arange(len(unmatched), dtype=np.int32)
    node_of[-1] = -1
    return node_of.take(side.label)
