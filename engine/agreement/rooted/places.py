"""What the sweep knows at each node `v` of a restricted tree, and how a cell changes it.

This is Equation (1) at one pair `(u, v)`, split into the paper's red, green, white and gray edges
(Section 4.4). "Old" values are those from before `u`, that is, those of its heavy child.
"""

import cython

from engine.agreement.rooted.cells import Cells
from engine.agreement.rooted.heaps import Heaps
from engine.agreement.rooted.witness import Witnesses
from engine.runtime.records import Int, Long, Record, more_records, records
from engine.trees.stack import TreeStack


class Place(Record):
    best: Long  # M(u, v). On a long path it is kept up only at the top.
    green: Long  # The greatest M(u, y) over the side children y.
    best_handle: Int
    green_handle: Int


class SideHeap(Record):
    """Of a node's side children, where it has several. Elsewhere both fields are 0."""

    base: Int
    size: Int


class Places:
    def __init__(self, trees: TreeStack, cells: Cells, witnesses: Witnesses) -> None:
        self.trees, self.cells, self.witnesses = trees, cells, witnesses
        self.places = records(Place)
        self.heaps, self.heaps_end = Heaps(), 1
        # By node. Until there is a polytomy it is never touched, and so takes no memory.
        self.side_heaps, self.has_heaps = records(SideHeap), False
        self.origin = self.label = self.weight = 0
        self.cell = self.branch = 0
        self.red = self.red_handle = 0
        # The best offer at the present cell.
        self.value = self.one = self.other = self.third = 0

    def open(self, root: int) -> int:
        """Start a tree, with every value 0."""
        stop = root + self.trees.nodes[root].size
        if stop > len(self.places):
            self.grow()
        for node in range(root, stop):
            self.places[node].best = self.places[node].green = 0
            self.places[node].best_handle = self.places[node].green_handle = 0
            if self.has_heaps:
                self.side_heaps[node].base = self.side_heaps[node].size = 0
            if self.trees.nodes[node].size > 3:
                self.open_heap(node)
        return 0

    def grow(self) -> int:
        with cython.gil:
            self.places = more_records(Place, self.places, len(self.trees.nodes))
            self.side_heaps = more_records(SideHeap, self.side_heaps, len(self.places))
        return 0

    def open_heap(self, node: int) -> int:
        stop = node + self.trees.nodes[node].size
        child = node + 1 + self.trees.nodes[node + 1].size
        if child == stop or child + self.trees.nodes[child].size == stop:
            return 0
        self.heaps.reserve(self.heaps_end + stop - child, len(self.places))
        self.side_heaps[node].base, self.has_heaps = self.heaps_end, True
        while child < stop:
            self.heaps.slot[child] = 0
            self.heaps_end += 1
            child += self.trees.nodes[child].size
        return 0

    def begin(self, origin: int, label: int, weight: int) -> None:
        """Start on the cells of a path node `u`."""
        self.origin, self.label, self.weight = origin, label, weight
        self.cell = self.branch = 0

    def settle(self, below: int, below_handle: int) -> int:
        """Raise `best` and `green` at the next cell. `below` is its heavy child's old value."""
        cell = self.cells.cells[self.cell]
        node = cell.node
        self.keep(node, cell.red, cell.red_handle)
        for branch in range(self.branch, cell.branch_stop):
            child = self.cells.branches[branch].node
            self.keep(node, self.places[child].best, self.places[child].best_handle)
        if self.trees.nodes[node].label == self.label:
            self.match(node, cell.branch_stop, cell.graph, below, below_handle)
        for branch in range(self.branch, cell.branch_stop):
            self.raise_green(node, self.cells.branches[branch].node)
        self.red, self.red_handle = cell.red, cell.red_handle
        self.cell += 1
        self.branch = cell.branch_stop
        return 0

    def keep(self, node: int, value: int, handle: int) -> None:
        better = value > self.places[node].best
        self.places[node].best_handle = handle if better else self.places[node].best_handle
        self.places[node].best = max(value, self.places[node].best)

    def raise_green(self, node: int, child: int) -> None:
        value, handle = self.places[child].best, self.places[child].best_handle
        better = value > self.places[node].green
        self.places[node].green_handle = handle if better else self.places[node].green_handle
        self.places[node].green = max(value, self.places[node].green)
        if self.has_heaps and self.side_heaps[node].base:
            heap = self.side_heaps[node]
            self.side_heaps[node].size = self.heaps.lift(heap.base, heap.size, child, value, handle)

    def offer(self, value: int, one: int, other: int, third: int) -> None:
        if value > self.value:
            self.value, self.one, self.other, self.third = value, one, other, third

    def match(self, node: int, stop: int, graph: int, below: int, below_handle: int) -> int:
        """Try matching `u` itself to the cell, with a maximum matching of their children."""
        to_beat = self.places[node].best - self.weight
        self.value = to_beat
        if graph >= 0:
            self.offer_matchings(node, stop, graph, below, below_handle)
        else:
            self.offer_single_edges(node, stop, below, below_handle)
        if self.value > to_beat:
            handle = self.witnesses.join(self.one, self.other)
            if self.third:
                handle = self.witnesses.join(handle, self.third)
            if self.weight:
                pair = self.witnesses.pair(self.origin, self.trees.nodes[node].origin)
                handle = self.witnesses.join(handle, pair)
            self.places[node].best = self.value + self.weight
            self.places[node].best_handle = handle
        return 0

    def offer_single_edges(self, node: int, stop: int, below: int, below_handle: int) -> None:
        """Where `H_uv` has one side or one branch, a matching holds at most one of its edges."""
        place = self.places[node]
        self.offer(self.red + place.green, self.red_handle, place.green_handle, 0)
        if self.weight:
            self.offer(below, below_handle, 0, 0)
        for at in range(self.branch, stop):
            branch = self.cells.branches[at]
            self.offer(branch.edge + below, branch.edge_handle, below_handle, 0)
            rival = 0
            if self.has_heaps and self.side_heaps[node].base:
                heap = self.side_heaps[node]
                rival = self.heaps.best_except(heap.base, heap.size, branch.node)
            self.offer(
                branch.crossed + self.heaps.entries[rival].value,
                branch.crossed_edge,
                branch.crossed_side,
                self.heaps.entries[rival].handle,
            )

    def offer_matchings(
        self, node: int, stop: int, graph: int, below: int, below_handle: int
    ) -> int:
        inside = self.cells.hierarchy.weight_of(graph)
        white = inside + below
        # The two heavy children can add no more than the red and the green edge.
        if inside + self.red + self.places[node].green > max(white, self.value):
            outside = self.extend(node, stop, graph)
            gray = self.cells.hierarchy.extend()
            if gray > max(white, self.value):
                self.offer(gray, self.gray_handle(stop, graph, outside), 0, 0)
        if white > self.value:
            self.offer(white, self.white_handle(graph), below_handle, 0)
        return 0

    def extend(self, node: int, stop: int, graph: int) -> int:
        """Grow `H_uv` into `H'_uv`. Returns the heap entry of the best side child outside it."""
        shape = self.cells.graphs[graph]
        self.cells.hierarchy.begin_extension(graph)
        for column in range(shape.columns + 1):
            value = self.cells.columns[shape.first_column + column].value
            self.add_extra(shape.rows, column + (column == shape.columns), value)
        for at in range(self.branch, stop):
            branch = self.cells.branches[at]
            if branch.row >= 0:
                self.heaps.marked[branch.node] = 1
                value = self.heaps.entries[self.heaps.slot[branch.node]].value
                self.add_extra(branch.row, shape.columns, value)
        outside = self.heaps.best_unmarked(
            self.side_heaps[node].base, self.side_heaps[node].size, 0
        )
        self.add_extra(shape.rows + 1, shape.columns, self.heaps.entries[outside].value)
        for at in range(self.branch, stop):
            self.heaps.marked[self.cells.branches[at].node] = 0
        return outside

    def add_extra(self, row: int, column: int, value: int) -> int:
        if value:
            self.cells.hierarchy.add_extra(row, column, value)
        return 0

    def white_handle(self, graph: int) -> int:
        handle = 0
        for row in range(self.cells.graphs[graph].rows):
            edge = self.cells.hierarchy.edge_of(graph, row)
            if edge >= 0:
                handle = self.witnesses.join(handle, self.cells.edge_handles[edge])
        return handle

    def gray_handle(self, stop: int, graph: int, outside: int) -> int:
        shape = self.cells.graphs[graph]
        handle = 0
        column = self.cells.hierarchy.extended_column(shape.rows)
        if column >= 0:
            handle = self.cells.columns[shape.first_column + min(column, shape.columns)].handle
        if self.cells.hierarchy.extended_column(shape.rows + 1) >= 0:
            handle = self.witnesses.join(handle, self.heaps.entries[outside].handle)
        for at in range(self.branch, stop):
            branch = self.cells.branches[at]
            if branch.row >= 0 and self.cells.hierarchy.extended_column(branch.row) >= 0:
                edge = self.cells.hierarchy.extended_edge(branch.row)
                old = self.heaps.entries[self.heaps.slot[branch.node]].handle
                part = self.cells.edge_handles[edge] if edge >= 0 else old
                handle = self.witnesses.join(handle, part)
        return handle
