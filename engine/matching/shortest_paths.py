"""Dijkstra's search over slacks: the direct solver, and the step that Lemma 2 repeats."""

import cython

from engine.matching.graph import Graph
from engine.runtime.arrays import ints, longs
from engine.runtime.control import Control

FAR = 2**62


class ShortestPaths:
    """Call `prepare` for each graph before `add_row` or `raise_row_duals`."""

    def __init__(self) -> None:
        self.column_room = self.heap_room = -1
        self.heap_size = self.reached_count = 0
        # The best way found to end the path: at a free column, or at a row that gives way.
        self.end_row = self.end_column = -1
        self.length = 0

    def prepare(self, graph: Graph) -> int:
        if graph.columns > self.column_room or graph.edges + graph.columns > self.heap_room:
            self.grow(graph.columns, graph.edges + graph.columns)
        for column in range(graph.columns):
            self.distance[column] = FAR
        return 0

    def grow(self, columns: int, entries: int) -> int:
        with cython.gil:
            if columns > self.column_room:
                room = 2 * columns + 16
                self.via = ints(room)
                self.reached = ints(room)
                self.distance = longs(room)
                self.column_room = room
            if entries > self.heap_room:
                room = entries + entries // 2 + 64
                self.heap_column = ints(room)
                self.heap_key = longs(room)
                self.heap_room = room
        return 0

    def solve(self, graph: Graph, control: Control) -> int:
        """Match a fresh graph, one row at a time."""
        self.prepare(graph)
        control.poll()
        for row in range(graph.rows):
            self.add_row(graph, row, control)
            if row & 15 == 15:
                control.poll()
        return 0

    def add_row(self, graph: Graph, row: int, control: Control) -> int:
        """Extend the optimum of the graph without `row` to the optimum with it."""
        gain = 0
        choice = -1
        for edge in range(graph.start[row], graph.start[row + 1]):
            column = graph.target[edge]
            offer = graph.weight[edge] - graph.column_dual[column]
            if offer > gain or (offer == gain and graph.owner[column] < 0):
                gain = offer
                choice = column
        graph.row_dual[row] = gain
        graph.mate[row] = -1
        if gain == 0:
            return 0
        if graph.owner[choice] < 0:
            graph.pair(row, choice)
            return 0
        self.search(graph, row, control)
        self.shift_duals(graph, row)
        if self.end_column >= 0:
            self.flip(graph, self.end_column)
        elif self.end_row != row:
            column = graph.mate[self.end_row]
            graph.mate[self.end_row] = -1
            self.flip(graph, column)
        return 0

    def search(self, graph: Graph, root: int, control: Control) -> int:
        """Find the alternating path from `root` that has the least slack."""
        self.heap_size = self.reached_count = 0
        self.length = FAR
        self.scan(graph, root, 0)
        while self.heap_size > 0 and self.heap_key[0] < self.length:
            distance = self.heap_key[0]
            column = self.pop()
            if distance == self.distance[column]:
                control.poll()
                self.scan(graph, graph.owner[column], distance)
        return 0

    def scan(self, graph: Graph, row: int, distance: int) -> None:
        base = distance + graph.row_dual[row]
        if base < self.length:
            self.length = base
            self.end_row = row
            self.end_column = -1
        for edge in range(graph.start[row], graph.start[row + 1]):
            column = graph.target[edge]
            further = base + graph.column_dual[column] - graph.weight[edge]
            if further >= self.length or further >= self.distance[column]:
                continue
            self.via[column] = row
            if graph.owner[column] < 0:
                self.length = further
                self.end_column = column
                continue
            if self.distance[column] == FAR:
                self.reached[self.reached_count] = column
                self.reached_count += 1
            self.distance[column] = further
            self.push(further, column)

    def shift_duals(self, graph: Graph, root: int) -> None:
        """Take the slack out of the path, and leave none negative."""
        graph.row_dual[root] -= self.length
        for at in range(self.reached_count):
            column = self.reached[at]
            shift = self.length - self.distance[column]
            self.distance[column] = FAR
            if shift > 0:
                graph.column_dual[column] += shift
                graph.row_dual[graph.owner[column]] -= shift

    def flip(self, graph: Graph, column: int) -> None:
        """Exchange matched and unmatched edges on the last search's path to `column`."""
        while column >= 0:
            row = self.via[column]
            graph.owner[column] = row
            if row < 0:
                return
            following = graph.mate[row]
            graph.mate[row] = column
            column = following

    def raise_row_duals(self, graph: Graph, control: Control) -> int:
        """Move to the optimal duals that are greatest on the rows and least on the columns.

        A row's dual is then exactly the weight that the graph would lose with the row.
        Rows whose `mate` is below -1 are treated as absent.
        """
        self.heap_size = 0
        for column in range(graph.columns):
            self.distance[column] = graph.column_dual[column]
            self.via[column] = -1
            if graph.owner[column] >= 0:
                self.push(graph.column_dual[column], column)
        for row in range(graph.rows):
            if graph.mate[row] == -1:
                control.poll()
                self.relax(graph, row, 0)
        while self.heap_size > 0:
            control.poll()
            distance = self.heap_key[0]
            column = self.pop()
            if distance == self.distance[column]:
                self.relax(graph, graph.owner[column], distance)
        for column in range(graph.columns):
            graph.column_dual[column] -= self.distance[column]
            if graph.owner[column] >= 0:
                graph.row_dual[graph.owner[column]] += self.distance[column]
            self.distance[column] = FAR
        return 0

    def relax(self, graph: Graph, row: int, distance: int) -> None:
        base = distance + graph.row_dual[row]
        for edge in range(graph.start[row], graph.start[row + 1]):
            column = graph.target[edge]
            further = base + graph.column_dual[column] - graph.weight[edge]
            if further < self.distance[column]:
                self.distance[column] = further
                self.via[column] = row
                if graph.owner[column] >= 0:
                    self.push(further, column)

    def push(self, key: int, column: int) -> None:
        at = self.heap_size
        self.heap_size += 1
        while at > 0 and self.heap_key[(at - 1) >> 1] > key:
            above = (at - 1) >> 1
            self.heap_key[at] = self.heap_key[above]
            self.heap_column[at] = self.heap_column[above]
            at = above
        self.heap_key[at] = key
        self.heap_column[at] = column

    def pop(self) -> int:
        nearest = self.heap_column[0]
        self.heap_size -= 1
        last = self.heap_size
        key = self.heap_key[last]
        at = 0
        while 2 * at + 1 < last:
            below = 2 * at + 1
            if below + 1 < last and self.heap_key[below + 1] < self.heap_key[below]:
                below += 1
            if self.heap_key[below] > key:
                break
            self.heap_key[at] = self.heap_key[below]
            self.heap_column[at] = self.heap_column[below]
            at = below
        self.heap_key[at] = key
        self.heap_column[at] = self.heap_column[last]
        return nearest
