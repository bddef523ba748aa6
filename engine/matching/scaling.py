"""Gabow and Tarjan's scaling algorithm, in O(√n m log(nN)) for greatest weight N.

Their algorithm finds a perfect matching, so it runs on a twin of the graph: every node is both a
row and a column there, has its own edges in both roles, and can match itself for nothing.

Each scale brings in one more digit of the weights, and finds a perfect matching on which the
slack is 0 while no slack is below -1. After the last digit come zeros, until n such errors are
less than one unit of weight. The price of an edge is its slack plus 1, and an unmatched edge is
eligible if its price is 0.

Weights are never multiplied by n. A scale starts from the prices that the last one left, with
fresh duals, and drops the edges too dear ever to be used, so its numbers are all O(n).
"""

import cython

from engine.matching.graph import Graph
from engine.runtime.arrays import ints, longs
from engine.runtime.control import Control

DIGIT_BITS = 4
BASE = 1 << DIGIT_BITS
# A search goes this far past the nearest free column, so that one phase opens many paths.
# Each scale allows 2 * BASE * n of it in all, which keeps the changes in the duals O(n).
OVERSHOOT = 2 * BASE


class Scaling:
    """The price of an edge of the twin is its `cost` plus the duals at its ends."""

    def __init__(self) -> None:
        self.node_room = self.edge_room = -1
        self.twin = Graph()
        self.free_count = self.reached_count = self.stamp = 0
        self.length = self.furthest = self.overshoot = self.allowance = 0

    def solve(self, graph: Graph, control: Control) -> int:
        """Match a fresh graph."""
        heaviest = self.double_graph(graph, control)
        nodes = self.twin.rows
        for place in range(self.digits(heaviest) - 1, -1, -1):
            self.run_scale(place * DIGIT_BITS, control)
            for node in range(nodes):
                duals = self.twin.row_dual[node] + self.twin.column_dual[node]
                self.whole[node] = BASE * self.whole[node] + duals
        for _place in range(self.digits(nodes)):
            self.run_scale(-1, control)
            for node in range(nodes):
                self.row_fraction[node] *= BASE
                self.row_fraction[node] += self.twin.row_dual[node]
                self.column_fraction[node] *= BASE
                self.column_fraction[node] += self.twin.column_dual[node]
        for row in range(graph.rows):
            if self.twin.mate[row] != row:
                graph.pair(row, self.twin.mate[row] - graph.rows)
        self.round_duals(graph, self.digits(nodes) * DIGIT_BITS)
        return 0

    def digits(self, value: int) -> int:
        count = 0
        while value > 0:
            value >>= DIGIT_BITS
            count += 1
        return count

    def double_graph(self, graph: Graph, control: Control) -> int:
        """Build the twin, whose nodes are the rows and then the columns. Return N."""
        nodes = graph.rows + graph.columns
        self.twin.reset(nodes, nodes, 2 * graph.edges + nodes)
        if nodes > self.node_room or self.twin.edges > self.edge_room:
            self.grow(nodes, self.twin.edges)
        for row in range(graph.rows):
            control.poll()
            self.twin.start[row + 2] = graph.start[row + 1] - graph.start[row]
            for edge in range(graph.start[row], graph.start[row + 1]):
                self.twin.start[graph.rows + graph.target[edge] + 2] += 1
        for node in range(nodes):
            self.twin.start[node + 2] += 1
        self.twin.lay_out()
        heaviest = 0
        for row in range(graph.rows):
            control.poll()
            for edge in range(graph.start[row], graph.start[row + 1]):
                self.twin.place(row, graph.rows + graph.target[edge], graph.weight[edge])
                self.twin.place(graph.rows + graph.target[edge], row, graph.weight[edge])
                heaviest = max(heaviest, graph.weight[edge])
        for node in range(nodes):
            control.poll()
            self.twin.place(node, node, 0)
            self.end[node] = self.twin.start[node + 1]
            self.whole[node] = self.row_fraction[node] = self.column_fraction[node] = 0
            for edge in range(self.twin.start[node], self.end[node]):
                self.cost[edge] = 1
        return heaviest

    def grow(self, nodes: int, edges: int) -> int:
        with cython.gil:
            if nodes > self.node_room:
                room = nodes + nodes // 2 + 16
                self.end = ints(room)
                self.free = ints(room)
                self.seen = ints(room + 1)
                self.cursor = ints(room)
                self.stack = ints(room)
                self.reached = ints(room)
                self.bucket = ints(2 * BASE * room + 1)
                self.distance = longs(room)
                self.whole = longs(room)
                self.row_fraction = longs(room)
                self.column_fraction = longs(room)
                self.node_room = room
            if edges > self.edge_room:
                room = edges + edges // 2 + 64
                self.cost = longs(room)
                self.link = ints(room)
                self.edge_room = room
        return 0

    def run_scale(self, shift: int, control: Control) -> int:
        """Bring in the digit `shift` bits up, or zeros if that is -1, and match every row."""
        for row in range(self.twin.rows):
            control.poll()
            self.rescale(row, shift)
        for node in range(self.twin.rows):
            self.twin.column_dual[node] = 0
            self.twin.owner[node] = -1
            self.free[node] = node
            self.seen[node] = 0
        self.free_count = self.twin.rows
        self.allowance = 2 * BASE * self.free_count
        self.stamp = 0
        while self.augment_all(control) > 0:
            self.hungarian_search(control)
            self.shift_duals()
        return 0

    def rescale(self, row: int, shift: int) -> None:
        # No scale lowers a price by over 4 * BASE * n + 1, so from here a price only grows.
        hopeless = self.twin.rows
        hopeless = 8 * BASE * hopeless + 8
        least = hopeless
        mask = BASE - 1 if shift >= 0 else 0
        shift = max(shift, 0)
        dual = self.twin.row_dual[row] - 1
        kept = self.twin.start[row]
        for edge in range(self.twin.start[row], self.end[row]):
            column = self.twin.target[edge]
            weight = self.twin.weight[edge]
            slack = self.cost[edge] + dual + self.twin.column_dual[column]
            cost = BASE * slack - (weight >> shift & mask) + 1
            if cost <= hopeless:
                self.twin.target[kept] = column
                self.twin.weight[kept] = weight
                self.cost[kept] = cost
                kept += 1
                least = min(least, cost)
        self.end[row] = kept
        self.twin.row_dual[row] = -least

    def augment_all(self, control: Control) -> int:
        """Augment along a maximal set of disjoint eligible paths. Return the rows still free."""
        self.stamp += 1
        left = 0
        for at in range(self.free_count):
            if not self.augment(self.free[at], control):
                self.free[left] = self.free[at]
                left += 1
        self.free_count = left
        return left

    def augment(self, root: int, control: Control) -> int:
        """Search depth first, through columns not yet seen in this phase. Return 1 on success."""
        self.stack[0] = root
        self.cursor[root] = self.twin.start[root]
        depth = 0
        while depth >= 0:
            control.poll()
            column = self.next_column(self.stack[depth])
            if column < 0:
                depth -= 1
                continue
            self.seen[column] = self.stamp
            row = self.twin.owner[column]
            if row < 0:
                break
            depth += 1
            self.stack[depth] = row
            self.cursor[row] = self.twin.start[row]
        for at in range(depth + 1):
            row = self.stack[at]
            column = self.twin.target[self.cursor[row] - 1]
            self.twin.mate[row] = column
            self.twin.owner[column] = row
            self.twin.column_dual[column] += 1
        return 1 if depth >= 0 else 0

    def next_column(self, row: int) -> int:
        needed = -self.twin.row_dual[row]
        for edge in range(self.cursor[row], self.end[row]):
            # Columns' duals are never negative, which settles most edges without a look.
            if self.cost[edge] > needed:
                continue
            column = self.twin.target[edge]
            if (
                self.cost[edge] + self.twin.column_dual[column] == needed
                and self.seen[column] != self.stamp
            ):
                self.cursor[row] = edge + 1
                return column
        return -1

    def hungarian_search(self, control: Control) -> int:
        """Search from the free rows as far as `length`, with a bucket for each distance.

        A bucket is a list of edges through `link`, each numbered from 1.
        """
        # Gabow and Tarjan's bound on the free rows times the change in their duals.
        self.length = self.twin.rows
        self.length = 2 * BASE * self.length // self.free_count + 1
        self.overshoot = min(OVERSHOOT, self.allowance) if self.free_count > 1 else 0
        self.allowance -= self.overshoot
        self.stamp += 1
        self.reached_count = 0
        for used in range(self.furthest + 1):
            self.bucket[used] = 0
        self.furthest = 0
        for at in range(self.free_count):
            control.poll()
            self.scan(self.free[at], 0)
        distance = 0
        while distance < self.length:
            edge = self.bucket[distance] - 1
            if edge < 0:
                distance += 1
                continue
            self.bucket[distance] = self.link[edge]
            column = self.twin.target[edge]
            if self.distance[column] == distance:
                control.poll()
                self.scan(self.twin.owner[column], distance)
        return 0

    def scan(self, row: int, distance: int) -> None:
        base = distance + self.twin.row_dual[row]
        for edge in range(self.twin.start[row], self.end[row]):
            further = base + self.cost[edge]
            if further >= self.length:
                continue
            column = self.twin.target[edge]
            further += self.twin.column_dual[column]
            if further >= self.length:
                continue
            if self.seen[column] != self.stamp:
                self.seen[column] = self.stamp
                self.reached[self.reached_count] = column
                self.reached_count += 1
            elif further >= self.distance[column]:
                continue
            self.distance[column] = further
            if self.twin.owner[column] < 0:
                self.length = min(self.length, further + self.overshoot)
                continue
            self.link[edge] = self.bucket[further]
            self.bucket[further] = edge + 1
            self.furthest = max(self.furthest, further)

    def shift_duals(self) -> None:
        """Give each free column that was reached an eligible path. No price turns negative."""
        for at in range(self.free_count):
            self.twin.row_dual[self.free[at]] -= self.length
        for at in range(self.reached_count):
            column = self.reached[at]
            shift = self.length - self.distance[column]
            if shift > 0:
                self.twin.column_dual[column] += shift
                if self.twin.owner[column] >= 0:
                    self.twin.row_dual[self.twin.owner[column]] -= shift

    def round_duals(self, graph: Graph, bits: int) -> None:
        """Turn the twin's nearly feasible duals, with `bits` fractional bits, into exact ones.

        Add an offset to the rows and round down; take it from the columns and round up. That
        mends every slack of -1 unless a row lands one short of a whole number. Each row rules
        out one offset, and there are more offsets than rows. A node's dual in the graph is the
        mean of its two in the twin, and halves are again rounded down for rows and up for columns.
        """
        unit = 1
        unit <<= bits
        nodes = self.twin.rows
        self.stamp += 1
        for node in range(nodes):
            self.seen[min((-1 - self.row_fraction[node]) & (unit - 1), nodes)] = self.stamp
        offset = 0
        while offset < nodes and self.seen[offset] == self.stamp:
            offset += 1
        for node in range(nodes):
            twice = self.whole[node] + ((self.row_fraction[node] + offset) >> bits)
            twice -= (offset - self.column_fraction[node]) >> bits
            if node < graph.rows:
                graph.row_dual[node] = twice >> 1
            else:
                graph.column_dual[node - graph.rows] = (twice + 1) >> 1
