"""Rooted runs under other roots, with the nodes still numbered as they were given."""

from typing import NamedTuple

import numpy as np

from engine.agreement.rooted.path_solver import PathSolver
from engine.agreement.rooted.search import solve_rooted
from engine.labelled import Agreement, Rooted
from engine.runtime.arrays import IntArray, LongArray
from engine.runtime.control import Control
from engine.trees.reshape import turn


class Rooting(NamedTuple):
    tree: Rooted
    origin: IntArray


def rooted_at(parent: IntArray, label: IntArray, node: int, on_branch: bool) -> Rooting:
    new_parent, origin = turn(parent, node, on_branch)
    new_label = label[origin]
    if origin[0] < 0:
        new_label[0] = -1
    return Rooting(Rooted(new_parent, new_label), origin)


def solve_rootings(
    solver: PathSolver, first: Rooting, second: Rooting, weights: LongArray, control: Control
) -> Agreement:
    found = solve_rooted(solver, first.tree, second.tree, weights, control)
    return in_preorder(found.weight, first.origin[found.first], second.origin[found.second])


def in_preorder(weight: int, first: IntArray, second: IntArray) -> Agreement:
    order = np.argsort(first)
    return Agreement(weight, first[order], second[order])
