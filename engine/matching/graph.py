"""The graph that every solver works on, together with its matching and duals."""

import cython

from engine.runtime.arrays import Buffer, grown, ints, longs
from engine.runtime.control import Control

# A flat loop polls whenever these bits of its index are all set.
POLL_MASK = 0xFFFF
# Total weights, which only steer the choice of method, stop here so that two can be added.
CEILING = 2**62 - 1


class EdgeList:
    """Edges in the order in which they arrive."""

    def __init__(self) -> None:
        self.count = 0
        self.room = 64
        self.row = ints(self.room)
        self.column = ints(self.room)
        self.weight = longs(self.room)

    def add(self, row: int, column: int, weight: int) -> int:
        edge = self.count
        if edge == self.room:
            self.grow()
        self.row[edge] = row
        self.column[edge] = column
        self.weight[edge] = weight
        self.count = edge + 1
        return edge

    def grow(self) -> int:
        with cython.gil:
            self.row = grown(self.row, 0)
            self.column = grown(self.column, 0)
            self.weight = grown(self.weight, 0)
            self.room = len(self.row)
        return 0


class Graph:
    """A bipartite graph. Edges `start[row]` to `start[row + 1]` lead from a row to `target`.

    A solver leaves the column of each row in `mate` and the row of each column in `owner`, or -1.
    It also leaves the proof, a minimum cover: the duals are not negative, are 0 at unmatched
    nodes, and at the two ends of an edge add up to at least its weight, exactly if it is matched.
    The excess is the edge's slack.
    """

    def __init__(self) -> None:
        self.rows = self.columns = self.edges = 0
        self.node_room = self.edge_room = -1

    def reset(self, rows: int, columns: int, edges: int) -> int:
        """Start afresh. Next, `announce` every edge, `lay_out`, and `place` every edge."""
        self.rows = rows
        self.columns = columns
        self.edges = edges
        if max(rows, columns) > self.node_room or edges > self.edge_room:
            self.grow()
        for row in range(rows + 2):
            self.start[row] = 0
        self.forget()
        return 0

    def grow(self) -> int:
        with cython.gil:
            if max(self.rows, self.columns) > self.node_room:
                room = 2 * max(self.rows, self.columns) + 16
                self.start = ints(room + 2)
                self.mate = ints(room)
                self.owner = ints(room)
                self.row_dual = longs(room)
                self.column_dual = longs(room)
                self.node_room = room
            if self.edges > self.edge_room:
                room = self.edges + self.edges // 2 + 64
                self.target = ints(room)
                self.weight = longs(room)
                self.edge_room = room
        return 0

    def forget(self) -> None:
        """Empty the matching and zero the duals."""
        for row in range(self.rows):
            self.mate[row] = -1
            self.row_dual[row] = 0
        for column in range(self.columns):
            self.owner[column] = -1
            self.column_dual[column] = 0

    def announce(self, row: Buffer, first: int, last: int, control: Control) -> int:
        # Counting two places on lets `place` use start[row + 1] as the row's cursor.
        for edge in range(first, last):
            self.start[row[edge] + 2] += 1
            if edge & POLL_MASK == POLL_MASK:
                control.poll()
        return 0

    def lay_out(self) -> None:
        for row in range(self.rows):
            self.start[row + 2] += self.start[row + 1]

    def place(self, row: int, column: int, weight: int) -> None:
        edge = self.start[row + 1]
        self.start[row + 1] = edge + 1
        self.target[edge] = column
        self.weight[edge] = weight

    def fill(
        self, row: Buffer, column: Buffer, weight: Buffer, first: int, last: int, control: Control
    ) -> int:
        for edge in range(first, last):
            self.place(row[edge], column[edge], weight[edge])
            if edge & POLL_MASK == POLL_MASK:
                control.poll()
        return 0

    def load(self, edges: EdgeList, first: int, last: int, turned: bool, control: Control) -> int:
        """After `reset`, take a run of the list. If `turned`, its columns become the rows."""
        if turned:
            self.announce(edges.column, first, last, control)
            self.lay_out()
            return self.fill(edges.column, edges.row, edges.weight, first, last, control)
        self.announce(edges.row, first, last, control)
        self.lay_out()
        return self.fill(edges.row, edges.column, edges.weight, first, last, control)

    def transpose(self, source: "Graph", control: Control) -> int:
        """Become `source` with its sides exchanged, and nothing matched."""
        self.reset(source.columns, source.rows, source.edges)
        self.announce(source.target, 0, source.edges, control)
        self.lay_out()
        for row in range(source.rows):
            control.poll()
            for edge in range(source.start[row], source.start[row + 1]):
                self.place(source.target[edge], row, source.weight[edge])
        return 0

    def pair(self, row: int, column: int) -> None:
        self.mate[row] = column
        self.owner[column] = row

    def adopt(self, source: "Graph") -> None:
        """Copy the matching and duals of a graph on the same nodes."""
        for row in range(self.rows):
            self.mate[row] = source.mate[row]
            self.row_dual[row] = source.row_dual[row]
        for column in range(self.columns):
            self.owner[column] = source.owner[column]
            self.column_dual[column] = source.column_dual[column]

    def adopt_transposed(self, source: "Graph") -> None:
        for row in range(self.rows):
            self.mate[row] = source.owner[row]
            self.row_dual[row] = source.column_dual[row]
        for column in range(self.columns):
            self.owner[column] = source.mate[column]
            self.column_dual[column] = source.row_dual[column]

    def value(self) -> int:
        """The weight of the matching, which equals that of its cover."""
        total = 0
        for row in range(self.rows):
            total += self.row_dual[row]
        for column in range(self.columns):
            total += self.column_dual[column]
        return total

    def greatest_degree(self) -> int:
        """The most edges that any row has."""
        greatest = 0
        for row in range(self.rows):
            greatest = max(greatest, self.start[row + 1] - self.start[row])
        return greatest

    def row_weight(self, row: int) -> int:
        total = 0
        for edge in range(self.start[row], self.start[row + 1]):
            total = min(total + self.weight[edge], CEILING)
        return total
