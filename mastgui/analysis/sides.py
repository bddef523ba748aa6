"""The engine's matched nodes as the two trees that are drawn."""

from typing import NamedTuple

import numpy as np

import engine
from engine.arrays import IntArray, as_ints, ints
from mastgui.analysis.comparison import ComparedTree, Status
from mastgui.analysis.kernels import find_partners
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
    partner = _partners(side, other, pairing.taxa.count + 1)
    status = (partner >= 0) * _CONFLICTS + ((partner < 0) & (side.label >= 0)) * _UNSHARED
    status.put(side.matched, _AGREES)
    status.put(side.dropped, _DROPPED)
    if pairing.options.labels == "shape":
        partner[status != _AGREES] = -1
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


# NumPy is slow to convert the members of an enumeration.
_, _AGREES, _CONFLICTS, _UNSHARED, _DROPPED = map(np.uint8, Status)


def _partners(side: _Side, other: _Side, labels: int) -> IntArray:
    partner = np.empty(len(side.label), np.int32)
    ours = as_ints(side.label), as_ints(side.matched)
    theirs = as_ints(other.label), as_ints(other.matched)
    find_partners(*ours, *theirs, ints(labels), ints(len(other.label)), partner.data)
    return partner
