"""The rooted algorithm, one centroid path of the first tree at a time (Section 4.3, Theorem 11).

`M(u, v)` is the greatest weight of an agreement subtree of the subtrees at `u` and `v`. A path
finds it for its top, at every node of the second tree restricted to the labels below that top.
The recursion is over path levels, so it is at most log2 n deep. All scratch memory is in stacks.

A side tree's table depends on nothing but its restriction. So other solvers can make the tables
of a path meanwhile, and `agreement.parts` deals them out.
"""

import cython

from engine.agreement.rooted.arena import Arena
from engine.agreement.rooted.binary_sweep import BinarySweep
from engine.agreement.rooted.cells import Cells
from engine.agreement.rooted.pair import TreePair
from engine.agreement.rooted.partition import Partition
from engine.agreement.rooted.places import Places
from engine.agreement.rooted.sweep import Sweep
from engine.agreement.rooted.tables import SideTables
from engine.agreement.rooted.witness import Witnesses
from engine.runtime import prefetching
from engine.runtime.control import Control
from engine.runtime.records import Int, Record, records
from engine.trees.stack import TreeStack


class OpenPath(Record):
    """How far a path has got."""

    top: Int
    root: Int  # Of its restricted tree.
    node: Int  # The one to take in next.
    side_tree: Int  # The one to list next.
    group: Int  # Of that side tree.
    sides: Int  # Those of the node that are listed.
    # The heights of the stacks before the path.
    rows: Int
    members: Int
    groups: Int
    heaps: Int
    spans: Int


class PathSolver:
    """Reusable, unless a run ended in an exception. With a `leader`, it works on that one's run."""

    def __init__(self, leader: "PathSolver | None" = None) -> None:
        self.control = Control()
        self.pair: TreePair = TreePair(self.control) if leader is None else leader.pair
        self.first = self.pair.first
        self.second = self.pair.second if leader is None else TreeStack(self.control)
        self.witnesses: Witnesses = Witnesses(Arena() if leader is None else leader.witnesses.arena)
        self.partition = Partition(self.pair, self.second)
        self.tables = SideTables(self.control)
        self.cells = Cells(self.control, self.second, self.tables)
        self.places = Places(self.second, self.cells, self.witnesses)
        self.sweep = Sweep(self.control, self.places)
        self.binary_sweep = BinarySweep(self.sweep)
        self.paths, self.depth = records(OpenPath, 32), 0
        self.delivered, self.unread = self.tables, -1
        self.first_group = 0
        self.done = self.step = 0.0
        if leader is not None:
            self.sweep.short_path = leader.sweep.short_path
            self.set_control(Control(leader.control))

    def set_control(self, control: Control) -> None:
        self.control = self.second.control = self.tables.sorter.control = control
        self.cells.control = self.cells.hierarchy.control = self.sweep.control = control
        if self.second is self.pair.second:
            self.first.control = control

    def solve(self) -> None:
        """The whole of a loaded pair, alone."""
        with cython.nogil:
            self.done, self.step = 0.0, 1.0 / max(self.total_work(), 1.0)
            self.partition.cover(0, self.first.count)
            self.solve_path(0, 0)

    def best(self) -> tuple[int, int]:
        """The weight and the handle of a maximum agreement subtree."""
        return self.places.places[0].best, self.places.places[0].best_handle

    def total_work(self) -> float:
        total = 0.0
        for node in range(self.first.count):
            total += self.work(node)
        return total

    def work(self, node: int) -> int:
        """A path node takes time in step with its side trees."""
        size = self.first.nodes[node].size
        return size - self.first.nodes[node + 1].size if size > 1 else 0

    def solve_path(self, top: int, root: int) -> int:
        """Leave `M(top, v)` in the places of the restricted tree at `root`."""
        self.open_path(top, root)
        self.advance(top + self.first.nodes[top].size)
        return self.close_path()

    def open_path(self, top: int, root: int) -> int:
        bottom, at = self.first.bottom(top), self.depth
        self.depth += 1
        self.paths[at].top, self.paths[at].root = top, root
        self.paths[at].node, self.paths[at].side_tree = bottom, bottom + 1
        self.paths[at].group, self.paths[at].sides = self.partition.groups + bottom + 1 - top, 0
        self.paths[at].rows, self.paths[at].members = self.tables.count, self.partition.count
        self.paths[at].groups, self.paths[at].heaps = self.partition.groups, self.places.heaps_end
        self.paths[at].spans = self.sweep.search.count
        self.partition.deal(top, root)
        return self.sweep.open(root)

    def advance(self, stop: int) -> int:
        """List the side trees before the node `stop`, and take in each path node that has all."""
        at = self.depth - 1
        path = self.paths[at]
        node, side_tree, group, sides = path.node, path.side_tree, path.group, path.sides
        while node >= path.top:
            if side_tree == node + self.first.nodes[node].size:
                self.take_in(path, node, sides)
                node, sides = node - 1, 0
            elif side_tree < stop:
                self.list_side(side_tree, group, sides)
                side_tree += self.first.nodes[side_tree].size
                group, sides = group + 1, sides + 1
            else:
                break
        self.paths[at].node, self.paths[at].side_tree = node, side_tree
        self.paths[at].group, self.paths[at].sides = group, sides
        return 0

    def close_path(self) -> int:
        self.depth -= 1
        path = self.paths[self.depth]
        if self.sweep.search.count > path.spans:
            self.sweep.close(path.root)
        self.partition.count, self.partition.groups = path.members, path.groups
        self.places.heaps_end, self.sweep.search.count = path.heaps, path.spans
        return 0

    def take_in(self, path: OpenPath, node: int, sides: int) -> int:
        """Go from the values of a path node's heavy child to its own."""
        path_node, weight = self.first.nodes[node], 0
        if path_node.label >= 0:
            weight = self.pair.weights[path_node.label]
            self.list_namesakes(path.groups + node - path.top)
        self.control.poll()
        if sides == 1 and path_node.label == -1 and self.places.heaps_end == path.heaps:
            self.binary_sweep.run(path.rows, path.root)
        else:
            self.cells.begin(path.rows, sides)
            while self.cells.find():
                self.sweep.run(path.root, path_node.origin, path_node.label, weight)
        self.tables.count = path.rows
        self.done += self.work(node)
        self.control.progress = self.done * self.step
        return 0

    def list_namesakes(self, group: int) -> int:
        start, stop = self.partition.ends[group - 1], self.partition.ends[group]
        self.tables.reserve(stop - start)
        for at in range(start, stop):
            self.tables.add(self.partition.members[at], 0, 0, 0)
        return 0

    def list_side(self, top: int, group: int, side: int) -> int:
        if self.first.nodes[top].size == 1:
            return self.list_leaf(top, group, side)
        if self.unread >= 0:
            return self.list_delivered(top, side)
        return self.list_side_tree(self, top, group, side)

    def list_leaf(self, leaf: int, group: int, side: int) -> int:
        if group + 4 < self.partition.groups:
            self.prefetch(self.partition.ends[group + 3], self.partition.ends[group + 1])
        start, stop = self.partition.ends[group - 1], self.partition.ends[group]
        node = self.first.nodes[leaf]
        self.tables.reserve(stop - start)
        for at in range(start, stop):
            member = self.partition.members[at]
            handle = self.witnesses.pair(node.origin, self.second.nodes[member].origin)
            self.tables.add(member, side, self.pair.weights[node.label], handle)
        return 0

    def prefetch(self, later: int, sooner: int) -> None:
        """On a ladder each path node has one leaf, so only the next nodes' can be foreseen."""
        prefetching.prefetch(self.second.nodes[self.partition.members[later]].top)
        hook = self.second.nodes[self.partition.members[sooner]].hook
        prefetching.prefetch(self.second.nodes[max(0, hook)].top)

    def list_side_tree(self, owner: "PathSolver", top: int, group: int, side: int) -> int:
        """Solve a side tree of the path that `owner` has open."""
        if self.first.nodes[top].size == 3 and self.list_cherry(owner, top, group, side):
            return 0
        root = self.push_restriction(owner, group)
        self.solve_path(top, root)
        return self.list_table(root, side)

    def list_cherry(self, owner: "PathSolver", top: int, group: int, side: int) -> int:
        """The commonest side tree needs no sweep. Returns 0 unless this is a plain one."""
        start, one, other = owner.partition.ends[group - 1], top + 1, top + 2
        if owner.partition.ends[group] - start != 2 or self.first.nodes[top].label != -1:
            return 0
        later, earlier = owner.partition.members[start], owner.partition.members[start + 1]
        fork, label = owner.second.common_ancestor(later, earlier), owner.second.nodes[later].label
        if owner.second.nodes[fork].label != -1 or owner.second.nodes[earlier].label == label:
            return 0
        if self.first.nodes[one].label != label:
            one, other = other, one
        weight = self.pair.weights[label]
        weight2 = self.pair.weights[self.first.nodes[other].label]
        handle = self.witnesses.pair(self.first.nodes[one].origin, owner.second.nodes[later].origin)
        handle2 = self.witnesses.pair(
            self.first.nodes[other].origin, owner.second.nodes[earlier].origin
        )
        self.tables.reserve(3)
        self.tables.add(later, side, weight, handle)
        self.tables.add(earlier, side, weight2, handle2)
        self.tables.add(fork, side, weight + weight2, self.witnesses.join(handle, handle2))
        self.done += 2
        return 1

    def push_restriction(self, owner: "PathSolver", group: int) -> int:
        start, stop = owner.partition.ends[group - 1], owner.partition.ends[group]
        return self.second.push_restriction(owner.second, owner.partition.members, start, stop)

    def list_table(self, root: int, side: int) -> int:
        """Turn the restricted tree on top of the stack into its side tree's table."""
        self.tables.reserve(self.second.count - root)
        for rank in range(root, self.second.count):
            link = self.second.links[rank]
            node = link.inner
            place = self.places.places[node]
            heavy = self.places.places[node + 1].best if self.second.nodes[node].size > 1 else 0
            if place.best > max(heavy, place.green):
                self.tables.add(link.outer, side, place.best, place.best_handle)
        self.second.count = root
        return 0

    # As a `parts.PartSolver`. The stacks of a large path hold just one tree, which the solvers of
    # its side trees can read without a lock. In their tables, a row's `side` is the tree's top.

    def follower(self) -> "PathSolver":
        return PathSolver(self)

    def open_large(self, owner: "PathSolver", top: int, rank: int) -> None:
        if top:
            with cython.nogil:
                self.push_restriction(owner, owner.first_group + rank)
            self.second.drop_drafts()
        with cython.nogil:
            self.partition.cover(top, top + self.first.nodes[top].size)
            self.open_path(top, 0)
        self.first_group = self.paths[0].group
        self.partition.drop_holders()

    def solve_run(self, owner: "PathSolver", start: int, stop: int, rank: int) -> SideTables:
        with cython.nogil:
            self.partition.cover(start, stop)
            self.tables.reserve(stop - start)
            while start < stop:
                if self.first.nodes[start].size > 1:
                    self.list_side_tree(owner, start, owner.first_group + rank, start)
                start, rank = start + self.first.nodes[start].size, rank + 1
        return self.tables.handed_over()

    def take_run(self, tables: SideTables, stop: int) -> None:
        self.delivered, self.unread = tables, 0
        with cython.nogil:
            self.advance(stop)
        self.delivered, self.unread = self.tables, -1

    def list_delivered(self, top: int, side: int) -> int:
        start = stop = self.unread
        while stop < self.delivered.count and self.delivered.rows[stop].side == top:
            stop += 1
        self.tables.reserve(stop - start)
        for at in range(start, stop):
            row = self.delivered.rows[at]
            self.tables.add(row.node, side, row.value, row.handle)
        self.unread = stop
        return 0

    def close_large(self) -> SideTables:
        top = self.paths[0].top
        with cython.nogil:
            self.advance(0)  # A path without side trees had no run.
            self.close_path()
            if top:
                self.list_table(0, top)
        return self.tables.handed_over()
