"""The rooted algorithm, one centroid path of the first tree at a time (Section 4.3, Theorem 11).

`M(u, v)` is the greatest weight of an agreement subtree of the subtrees at `u` and `v`. A path
finds it for its top, at every node of the second tree restricted to the labels below that top.
The recursion is over path levels, so it is at most log2 n deep. All scratch memory is in stacks.
"""

import cython

from engine.agreement.rooted.cells import Cells
from engine.agreement.rooted.partition import Partition
from engine.agreement.rooted.places import Places
from engine.agreement.rooted.sweep import Sweep
from engine.agreement.rooted.tables import SideTables
from engine.agreement.rooted.witness import Witnesses
from engine.runtime import prefetching
from engine.runtime.arrays import Buffer
from engine.runtime.control import Control
from engine.trees.stack import TreeStack


class PathSolver:
    """Reusable, unless a run ended in an exception."""

    def __init__(self) -> None:
        self.control = Control()
        self.first, self.second = TreeStack(self.control), TreeStack(self.control)
        self.partition = Partition(self.first, self.second)
        self.tables = SideTables(self.control)
        self.cells = Cells(self.control, self.second, self.tables)
        self.witnesses = Witnesses()
        self.places = Places(self.second, self.cells, self.witnesses)
        self.sweep = Sweep(self.control, self.places)
        self.done = self.step = 0.0

    def set_control(self, control: Control) -> None:
        self.control = self.first.control = self.second.control = control
        self.tables.sorter.control = control
        self.cells.control = self.cells.hierarchy.control = self.sweep.control = control

    def solve(
        self, parent: Buffer, label: Buffer, parent2: Buffer, label2: Buffer, weights: Buffer
    ) -> tuple[int, int]:
        """The weight and the handle of a maximum agreement subtree. Unshared labels weigh 0."""
        with cython.nogil:
            self.partition.load(parent, label, parent2, label2, weights)
            self.witnesses.clear(self.first.count + self.second.count)
            if self.first.count:
                self.plan_progress()
                self.solve_path(0, 0)
        if self.first.count == 0:
            return 0, 0
        return self.places.places[0].best, self.places.places[0].best_handle

    def plan_progress(self) -> None:
        total = 0.0
        for node in range(self.first.count):
            total += self.work(node)
        self.done, self.step = 0.0, 1.0 / max(total, 1.0)

    def work(self, node: int) -> int:
        """A path node takes time in step with its side trees."""
        size = self.first.nodes[node].size
        return size - self.first.nodes[node + 1].size if size > 1 else 0

    def solve_path(self, top: int, root: int) -> int:
        """Leave `M(top, v)` in the places of the restricted tree at `root`."""
        members, heaps, spans = self.partition.count, self.places.heaps_end, self.sweep.search.count
        self.partition.deal(top, root)
        self.sweep.open(root)
        bottom = top
        while self.first.nodes[bottom].size > 1:
            bottom += 1
        for node in range(bottom, top - 1, -1):
            if node - 4 >= top:
                self.prefetch(node - 4, node - 2)
            self.take_in(node, root)
            self.done += self.work(node)
            self.control.progress = self.done * self.step
        if self.sweep.search.count > spans:
            self.sweep.close(root)
        self.partition.count, self.places.heaps_end, self.sweep.search.count = members, heaps, spans
        return 0

    def prefetch(self, later: int, sooner: int) -> None:
        """On a ladder each path node has one leaf, so only the next nodes can be foreseen."""
        prefetching.prefetch(self.second.nodes[self.first_member(later)].top)
        hook = self.second.nodes[self.first_member(sooner)].hook
        prefetching.prefetch(self.second.nodes[max(0, hook)].top)

    def first_member(self, node: int) -> int:
        """Of the node's first side tree, or 0 if it has none."""
        side_tree = node + 1 + self.first.nodes[node + 1].size
        if side_tree == node + self.first.nodes[node].size:
            return 0
        return self.partition.members[self.partition.holders[side_tree].start]

    def take_in(self, node: int, root: int) -> int:
        """Go from the values of a path node's heavy child to its own."""
        path_node, first_row = self.first.nodes[node], self.tables.count
        sides = 0
        side_tree = node + self.first.nodes[node + 1].size + 1 if path_node.size > 1 else node + 1
        while side_tree < node + path_node.size:
            if self.first.nodes[side_tree].size == 1:
                self.list_leaf(side_tree, sides)
            else:
                self.list_side_tree(side_tree, sides)
            side_tree += self.first.nodes[side_tree].size
            sides += 1
        weight = 0
        if path_node.label >= 0:
            weight = self.partition.labels[path_node.label].weight
            self.list_namesakes(node)
        self.control.poll()
        self.cells.find(first_row, sides, root)
        self.sweep.run(root, path_node.origin, path_node.label, weight)
        self.tables.count = first_row
        return 0

    def list_namesakes(self, node: int) -> int:
        group = self.partition.holders[node]
        self.tables.reserve(group.stop - group.start)
        for at in range(group.start, group.stop):
            self.tables.add(self.partition.members[at], 0, 0, 0)
        return 0

    def list_leaf(self, leaf: int, side: int) -> int:
        group, node = self.partition.holders[leaf], self.first.nodes[leaf]
        self.tables.reserve(group.stop - group.start)
        for at in range(group.start, group.stop):
            member = self.partition.members[at]
            handle = self.witnesses.pair(node.origin, self.second.nodes[member].origin)
            self.tables.add(member, side, self.partition.labels[node.label].weight, handle)
        return 0

    def list_side_tree(self, top: int, side: int) -> int:
        group = self.partition.holders[top]
        root = self.second.push_restriction(self.partition.members, group.start, group.stop)
        self.solve_path(top, root)
        self.tables.reserve(self.second.count - root)
        for rank in range(root, self.second.count):
            node = self.second.nodes[rank].inner
            place = self.places.places[node]
            heavy = self.places.places[node + 1].best if self.second.nodes[node].size > 1 else 0
            if place.best > max(heavy, place.green):
                self.tables.add(self.second.nodes[rank].outer, side, place.best, place.best_handle)
        self.second.count = root
        return 0
