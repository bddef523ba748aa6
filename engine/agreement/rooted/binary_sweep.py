"""`cells` and `sweep` in one pass, for the commonest case: two children on both sides.

The path node `u` is unlabelled and has one side tree, and the restricted tree has no polytomy. A
node `v` then has at most one branch and one table row. Taking a missing one as worth 0 makes every
node of a short path alike, which leaves the processor almost no branch to guess. Ties go just as
in `places`, so the subtree is the same.
"""

import cython

from engine.agreement.rooted.sweep import Sweep
from engine.runtime import prefetching
from engine.runtime.records import Int, Long, Record, more_records, records


class Arrival(Record):
    """What a path that is done tells the node from which it hangs."""

    edge: Long  # M(x, y) for the side tree x of u and the path's top y.
    best: Long  # The new M(u, y).
    edge_handle: Int
    best_handle: Int
    top: Int
    hook: Int


class BinarySweep:
    def __init__(self, sweep: Sweep) -> None:
        self.sweep = sweep
        self.places, self.cells = self.sweep.places, self.sweep.cells
        self.trees, self.witnesses = self.sweep.trees, self.sweep.witnesses
        self.tables = self.cells.tables
        self.arrivals, self.waiting = records(Arrival), 0  # A stack, from entry 1.
        self.arrivals[0].hook = -1
        self.row = 0

    def run(self, first_row: int, root: int) -> int:
        """Take in a path node whose side tree's table is the rows from `first_row` on."""
        self.tables.reserve(1)
        self.tables.add(-1, 0, 0, 0)
        self.row, node, paths = first_row, self.tables.rows[first_row].node, 0
        while node >= 0:
            if self.row + 12 < self.tables.count - 1:
                self.prefetch(self.tables.rows[self.row + 12].node)
                soon = self.tables.rows[self.row + 6].node
                self.prefetch(max(0, self.trees.nodes[soon].hook))
            top = self.trees.nodes[node].top
            if self.waiting + 1 == len(self.arrivals):
                self.grow()
            if self.sweep.search_root[top]:
                self.search(node, top, root)
            else:
                while self.witnesses.stop - self.witnesses.count <= node - top:
                    self.witnesses.claim()
                self.walk(node, top)
            paths += 1
            if paths & 0xFF == 0:
                self.sweep.control.poll()
            node = max(self.tables.rows[self.row].node, self.arrivals[self.waiting].hook)
        self.waiting = 0
        return 0

    def grow(self) -> int:
        with cython.gil:
            self.arrivals = more_records(Arrival, self.arrivals, 0)
        return 0

    def prefetch(self, node: int) -> None:
        prefetching.prefetch(self.trees.nodes[node].top)
        prefetching.prefetch(self.places.places[node].best_handle)
        prefetching.prefetch(self.sweep.search_root[node])

    def walk(self, lowest: int, top: int) -> None:
        """As `Sweep.walk`. Here `x & -flag` is x for a flag of 1, and 0 for a flag of 0."""
        inner = self.trees.nodes[lowest].size > 1
        best = below = self.places.places[lowest + inner].best & -inner
        handle = below_handle = self.places.places[lowest + inner].best_handle
        red = red_handle = 0
        row, waiting, written = self.row, self.waiting, self.witnesses.count
        for node in range(lowest, top - 1, -1):
            old = self.places.places[node]
            branch, listed = self.arrivals[waiting], self.tables.rows[row]
            arrives, is_listed = branch.hook == node, listed.node == node
            waiting, row = waiting - arrives, row + is_listed
            edge, child = branch.edge & -arrives, branch.best & -arrives
            # Matching u to v gives a crossing or a white edge. Its record stays only if it gains.
            crossing, white, at = red + old.green, edge + below, written - self.witnesses.offset
            self.witnesses.slab[2 * at] = _if(white > crossing, branch.edge_handle, red_handle)
            self.witnesses.slab[2 * at + 1] = _if(white > crossing, below_handle, old.green_handle)
            unlabelled = self.trees.nodes[node].label == -1
            matched, value = max(crossing, white) & -unlabelled, listed.value & -is_listed
            red_handle, red = _if(edge > red, branch.edge_handle, red_handle), max(edge, red)
            red_handle, red = _if(value > red, listed.handle, red_handle), max(value, red)
            handle, best = _if(best > old.best, handle, old.best_handle), max(best, old.best)
            handle, best = _if(red > best, red_handle, handle), max(red, best)
            handle, best = _if(child > best, branch.best_handle, handle), max(child, best)
            gains = matched > best
            handle, best, written = _if(gains, written, handle), max(matched, best), written + gains
            below, below_handle = old.best, old.best_handle
            green_handle = _if(child > old.green, branch.best_handle, old.green_handle)
            self.places.places[node].best, self.places.places[node].best_handle = best, handle
            self.places.places[node].green = max(child, old.green)
            self.places.places[node].green_handle = green_handle
        self.row, self.waiting, self.witnesses.count = row, waiting, written
        self.send_up(top, red, red_handle)

    def search(self, node: int, top: int, root: int) -> int:
        """List the cells of a long path for its search tree."""
        self.cells.count = self.cells.branch_count = 0
        if node - top + 2 > min(len(self.cells.cells), len(self.cells.branches)):
            self.cells.grow(node - top + 2, node - top + 2, 0)
        red = handle = 0
        while node >= top:
            arrival, listed = self.arrivals[self.waiting], self.tables.rows[self.row]
            if arrival.hook == node:
                self.waiting -= 1
                self.cells.add_branch(arrival.top, arrival.edge, arrival.edge_handle)
                if arrival.edge > red:
                    red, handle = arrival.edge, arrival.edge_handle
            if listed.node == node:
                self.row += 1
                if listed.value > red:
                    red, handle = listed.value, listed.handle
            self.cells.add_cell(node, red, handle, -1)
            node = max(self.tables.rows[self.row].node, self.arrivals[self.waiting].hook)
        self.cells.cells[self.cells.count].node = -1
        self.sweep.run(root, 0, -1, 0)
        self.send_up(top, red, handle)
        return 0

    def send_up(self, top: int, edge: int, handle: int) -> None:
        self.waiting += 1
        self.arrivals[self.waiting].top = top
        self.arrivals[self.waiting].hook = self.trees.nodes[top].hook
        self.arrivals[self.waiting].edge, self.arrivals[self.waiting].edge_handle = edge, handle
        self.arrivals[self.waiting].best = self.places.places[top].best
        self.arrivals[self.waiting].best_handle = self.places.places[top].best_handle


def _if(choice: int, one: int, other: int) -> int:
    """`one if choice else other`, for a choice of 0 or 1, in a form that compiles to no branch."""
    return other ^ ((one ^ other) & -choice)
