"""Match the children of `u` to the directions at each node of `R`, and fill the table of `u`.

The matching with every direction gives `at_node`; without the way up, `down`; and without a
child `y`, `up` at `y`. See `overlay` for the terms.
"""

from engine.agreement.rooted.heaps import Heaps
from engine.agreement.unrooted.overlay import Overlay
from engine.matching.direct import Matcher
from engine.runtime.control import Control


class Forks:
    def __init__(self, control: Control, overlay: Overlay) -> None:
        self.overlay, self.matcher = overlay, Matcher(control)
        self.rows = Heaps()  # The entries at a polytomy, by `at_node`.

    def fill(self) -> int:
        for rank in range(self.overlay.count - 1, -1, -1):
            if rank & 0xFF == 0:
                self.overlay.control.poll()
            spot = self.overlay.order[rank]
            if self.overlay.spots[spot].children == 2:
                self.match_three_ways(spot)
            elif self.overlay.spots[spot].children:
                self.overlay.control.poll()
                self.match_many_ways(spot)
                self.find_outside(spot)
            self.take_from_children(spot)
        for rank in range(self.overlay.count - 1):
            self.spread_down(self.overlay.order[rank])
        for rank in range(self.overlay.count - 1, -1, -1):
            self.spread_up(self.overlay.order[rank])
        return 0

    def match_three_ways(self, spot: int) -> None:
        """With the directions a, b and c (up), keep the best matching into each set of them."""
        one = self.overlay.spots[spot].first_child
        other = self.overlay.spots[one].sibling
        left, right = self.overlay.spots[one], self.overlay.spots[other]
        outside = self.overlay.spots[spot].outside
        a, b, c = left.run_down, right.run_down, max(left.run_up, right.run_up, outside)
        ab = a + b
        ac = max(left.run_both, a + right.run_up, a + outside)
        bc = max(right.run_both, b + left.run_up, b + outside)
        abc = max(left.run_both + b, right.run_both + a, ab + outside)
        # A child that forks here ends one run on each edge, in the same order.
        entry, twin = left.ending, right.ending
        while entry >= 0:
            to_a, to_b = self.overlay.entries[entry].down, self.overlay.entries[twin].down
            to_c = self.overlay.entries[self.overlay.entries[entry].parent].up
            abc = max(abc, to_a + bc, to_b + ac, to_c + ab)
            ab, ac = max(ab, to_a + b, to_b + a), max(ac, to_a + c, to_c + a)
            bc = max(bc, to_b + c, to_c + b)
            a, b, c = max(a, to_a), max(b, to_b), max(c, to_c)
            entry = self.overlay.entries[entry].following
            twin = self.overlay.entries[twin].following
        self.overlay.spots[spot].down = ab
        self.overlay.spots[spot].at_node = max(abc, left.run_edge, right.run_edge)
        self.overlay.spots[one].up, self.overlay.spots[other].up = bc, ac
        self.overlay.spots[one].outside = max(outside, right.run_edge)
        self.overlay.spots[other].outside = max(outside, left.run_edge)

    def match_many_ways(self, spot: int) -> int:
        """A direction's floor is what it gets from a child that no other direction wants."""
        fork = self.overlay.spots[spot]
        floors = self.build_graph(spot)
        total = floors + self.matcher.solve()
        self.matcher.leave_out_columns()
        self.overlay.spots[spot].at_node = total
        without_up = self.matcher.without_column(fork.children)
        self.overlay.spots[spot].down = floors - fork.outside + without_up
        child = fork.first_child
        for column in range(fork.children):
            without = floors - self.floor(child, fork.outside) + self.matcher.without_column(column)
            self.overlay.spots[child].up = without
            child = self.overlay.spots[child].sibling
        return 0

    def floor(self, child: int, outside: int) -> int:
        if self.overlay.spots[child].run_up <= outside:
            return self.overlay.spots[child].run_down
        return self.overlay.spots[child].run_both - self.overlay.spots[child].run_up

    def build_graph(self, spot: int) -> int:
        """Give the matcher what each edge gains over its floor. Returns the sum of the floors."""
        fork = self.overlay.spots[spot]
        rows = fork.key_stop - fork.first_key
        self.matcher.begin(rows + self.count_shared_runs(spot), fork.children + 1)
        for row in range(rows):
            entry = self.overlay.sorter.keys[fork.first_key + row] & 0x7FFFFFFF
            # The runs are laid, so the field is free to hold the row.
            self.overlay.entries[entry].spot = row
            self.add_gain(row, fork.children, self.overlay.entries[entry].up - fork.outside)
        floors, child = fork.outside, fork.first_child
        for column in range(fork.children):
            floor = self.floor(child, fork.outside)
            floors += floor
            self.add_endings(child, column, floor)
            if self.overlay.spots[child].run_up > fork.outside:
                # One row and the floor together stand for all the runs along this edge.
                self.add_gain(rows, column, self.overlay.spots[child].run_down - floor)
                self.add_gain(rows, fork.children, self.overlay.spots[child].run_up - fork.outside)
                rows += 1
            child = self.overlay.spots[child].sibling
        return floors

    def count_shared_runs(self, spot: int) -> int:
        count, child = 0, self.overlay.spots[spot].first_child
        for _ in range(self.overlay.spots[spot].children):
            if self.overlay.spots[child].run_up > self.overlay.spots[spot].outside:
                count += 1
            child = self.overlay.spots[child].sibling
        return count

    def add_endings(self, child: int, column: int, floor: int) -> int:
        entry = self.overlay.spots[child].ending
        while entry >= 0:
            row = self.overlay.entries[self.overlay.entries[entry].parent].spot
            self.add_gain(row, column, self.overlay.entries[entry].down - floor)
            entry = self.overlay.entries[entry].following
        return 0

    def add_gain(self, row: int, column: int, gain: int) -> int:
        if gain > 0:
            self.matcher.add_edge(row, column, gain)
        return 0

    def find_outside(self, spot: int) -> int:
        """For each child spot of a polytomy, the best child of `u` with no label below it."""
        fork = self.overlay.spots[spot]
        rows = self.heap_rows(fork.first_key, fork.key_stop)
        best = second = fork.outside
        child = fork.first_child
        for _ in range(fork.children):
            value = self.overlay.spots[child].run_edge
            best, second = max(best, value), max(second, min(best, value))
            child = self.overlay.spots[child].sibling
        self.overlay.spots[spot].at_node = max(fork.at_node, best)
        child = fork.first_child
        for _ in range(fork.children):
            self.mark_rows(child, 1)
            forking = self.rows.entries[self.rows.best_unmarked(1, rows, 0)].value
            self.mark_rows(child, 0)
            running = second if self.overlay.spots[child].run_edge == best else best
            self.overlay.spots[child].outside = max(forking, running)
            child = self.overlay.spots[child].sibling
        return 0

    def heap_rows(self, first_key: int, key_stop: int) -> int:
        self.rows.reserve(key_stop - first_key + 1, key_stop - first_key)
        size = 0
        for row in range(key_stop - first_key):
            entry = self.overlay.sorter.keys[first_key + row] & 0x7FFFFFFF
            self.rows.slot[row] = 0
            size = self.rows.lift(1, size, row, self.overlay.entries[entry].at_node, 0)
        return size

    def mark_rows(self, child: int, mark: int) -> None:
        entry = self.overlay.spots[child].ending
        while entry >= 0:
            self.rows.marked[self.overlay.entries[self.overlay.entries[entry].parent].spot] = mark
            entry = self.overlay.entries[entry].following

    def take_from_children(self, spot: int) -> None:
        """`u` agrees at least as well as any one child, and as any two across the edge."""
        here = self.overlay.spots[spot]
        down, at_node = here.down, max(here.at_node, here.outside)
        for rank in range(here.first_key, here.key_stop):
            entry = self.overlay.sorter.keys[rank] & 0x7FFFFFFF
            down = max(down, self.overlay.entries[entry].down)
            at_node = max(at_node, self.overlay.entries[entry].at_node)
        best_down, best_up = here.run_down, max(here.run_up, here.outside)
        at_edge = max(here.run_both, here.run_edge, here.run_down + here.outside)
        entry = here.ending
        while entry >= 0:
            run = self.overlay.entries[entry]
            at_edge = max(at_edge, run.at_edge, run.down + best_up, run.up + best_down)
            best_down, best_up = max(best_down, run.down), max(best_up, run.up)
            entry = run.following
        self.overlay.spots[spot].down, self.overlay.spots[spot].up = down, max(here.up, best_up)
        self.overlay.spots[spot].at_node, self.overlay.spots[spot].at_edge = at_node, at_edge
        # From here on these two hold the best and the second best `down` of its child spots.
        self.overlay.spots[spot].run_down = self.overlay.spots[spot].run_up = 0

    def spread_down(self, spot: int) -> None:
        """A subtree holds those of its children."""
        above, down = self.overlay.spots[spot].parent, self.overlay.spots[spot].down
        best = self.overlay.spots[above].run_down
        self.overlay.spots[above].run_up = max(self.overlay.spots[above].run_up, min(best, down))
        self.overlay.spots[above].run_down = max(best, down)
        self.overlay.spots[above].down = max(self.overlay.spots[above].down, down)

    def spread_up(self, spot: int) -> None:
        """What lies outside a subtree holds its siblings, and all that is outside its parent."""
        down, up = self.overlay.spots[spot].down, self.overlay.spots[spot].up
        above = self.overlay.spots[spot].parent
        if above >= 0:
            best, second = self.overlay.spots[above].run_down, self.overlay.spots[above].run_up
            up = max(up, self.overlay.spots[above].up, second if down == best else best)
        self.overlay.spots[spot].up = up
        self.overlay.spots[spot].at_node = max(self.overlay.spots[spot].at_node, down, up)
        self.overlay.spots[spot].at_edge = max(self.overlay.spots[spot].at_edge, down, up)
