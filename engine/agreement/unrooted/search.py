"""Choose between the two exact unrooted methods by their estimated cost."""

import math
from collections.abc import Callable

from numpy.typing import ArrayLike

from engine.agreement.rooted.path_solver import PathSolver
from engine.agreement.unrooted.leaf_search import LeafSearch
from engine.agreement.unrooted.rootings import in_preorder, rooted_at, solve_rootings
from engine.agreement.unrooted.survey import Survey, survey
from engine.agreement.unrooted.table_solver import TableSolver
from engine.labelled import Agreement, LabelledTree, shared_weights
from engine.runtime.arrays import LongArray
from engine.runtime.control import Control
from engine.runtime.pools import SolverPool

# Costs are in table entries, not seconds, so that every machine returns the same subtree.
QUICK = 6_000_000
"""Tables up to this size take about half a second; nothing else is worth trying."""
SCOUTING = 0.1
"""The share of the tables' cost to spend first on leaf runs, which may make them needless."""

_pool = SolverPool(lambda: (TableSolver(), PathSolver()))


def unrooted_agreement(
    first: LabelledTree,
    second: LabelledTree,
    weights: ArrayLike | None = None,
    control: Control | None = None,
    on_bound: Callable[[Agreement], None] | None = None,
) -> Agreement:
    """An agreement subtree of the greatest weight, whatever the roots. Labels are on leaves only.

    Where the search is long, `on_bound` gets each better subtree found on the way. The same input
    always gives the same subtree.
    """
    control = control or Control()
    shared = shared_weights(first, second, weights)
    one, other = survey(first, second), survey(second, first)
    entries = min(one.entries, other.entries)
    if entries > QUICK:
        search = LeafSearch(first, second, shared, control)
        if _try_leaves(search, entries / _run_cost(first, second, one.pairs), control, on_bound):
            return search.best
    if one.entries <= other.entries:
        return by_tables(first, second, shared, one, control)
    swapped = by_tables(second, first, shared, other, control)
    return in_preorder(swapped.weight, swapped.second, swapped.first)


def _run_cost(first: LabelledTree, second: LabelledTree, pairs: int) -> float:
    return pairs * math.log2(pairs + 1) + len(first.parent) + len(second.parent) + 2_000


def _try_leaves(
    search: LeafSearch,
    affordable_runs: float,
    control: Control,
    on_bound: Callable[[Agreement], None] | None,
) -> bool:
    """Run the leaf search while it is the cheaper way, or may turn out to be. True if it ended."""
    improved = True
    while search.runs_left:
        if improved and on_bound:
            on_bound(search.best)
        if search.runs_left <= affordable_runs:
            control.progress = search.runs / (search.runs + search.runs_left)
        elif search.runs >= min(SCOUTING * affordable_runs, 20):
            return False
        improved = search.run()
    return True


def by_tables(
    first: LabelledTree, second: LabelledTree, weights: LongArray, plan: Survey, control: Control
) -> Agreement:
    """The tables find the best root, and the rooted algorithm the subtree."""
    solvers = tables, paths = _pool.take()
    centred = rooted_at(first.parent, first.label, plan.centroid, False)
    tables.set_control(control)
    weight, node, on_branch = tables.solve(
        centred.tree.parent.data,
        centred.tree.label.data,
        second.parent.data,
        second.label.data,
        weights.data,
        plan.entries + 1,
    )
    turned = rooted_at(second.parent, second.label, node, on_branch)
    agreement = solve_rootings(paths, centred, turned, weights, Control(control))
    if agreement.weight != weight:
        raise RuntimeError(f"the tables promised {weight}, but their root gave {agreement.weight}")
    _pool.put_back(solvers, first, second)
    return agreement
