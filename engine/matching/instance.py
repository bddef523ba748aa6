"""The graphs of one hierarchical matching problem and their answers, in flat arrays."""

import cython

from engine.matching.graph import EdgeList, Graph
from engine.runtime.arrays import grown, ints, longs
from engine.runtime.control import Control


class Instance:
    """Graph `number` owns the rows from `first_row[number]` up to those of the next graph.

    Columns and edges are laid out likewise. `hook` is the row that a graph hangs on, or -1.
    """

    def __init__(self) -> None:
        self.graphs = 0
        self.graph_room = self.row_room = self.column_room = 32
        self.edges = EdgeList()
        self.first_row = ints(self.graph_room)
        self.first_column = ints(self.graph_room)
        self.first_edge = ints(self.graph_room)
        self.hook = ints(self.graph_room)
        self.optimum = longs(self.graph_room)
        self.matched_edge = ints(self.row_room)
        self.row_dual = longs(self.row_room)
        self.column_dual = longs(self.column_room)

    def add_graph(self, rows: int, columns: int) -> int:
        number = self.graphs
        rows += self.first_row[number]
        columns += self.first_column[number]
        if number + 2 > self.graph_room or rows > self.row_room or columns > self.column_room:
            self.grow(rows, columns)
        self.first_row[number + 1] = rows
        self.first_column[number + 1] = columns
        self.first_edge[number] = self.edges.count
        self.hook[number] = -1
        self.graphs = number + 1
        return number

    def grow(self, rows: int, columns: int) -> int:
        with cython.gil:
            if self.graphs + 2 > self.graph_room:
                self.first_row = grown(self.first_row, 0)
                self.first_column = grown(self.first_column, 0)
                self.first_edge = grown(self.first_edge, 0)
                self.hook = grown(self.hook, 0)
                self.optimum = grown(self.optimum, 0)
                self.graph_room = len(self.optimum)
            if rows > self.row_room:
                self.matched_edge = grown(self.matched_edge, rows)
                self.row_dual = grown(self.row_dual, rows)
                self.row_room = len(self.row_dual)
            if columns > self.column_room:
                self.column_dual = grown(self.column_dual, columns)
                self.column_room = len(self.column_dual)
        return 0

    def rows(self, number: int) -> int:
        return self.first_row[number + 1] - self.first_row[number]

    def columns(self, number: int) -> int:
        return self.first_column[number + 1] - self.first_column[number]

    def load(self, number: int, graph: Graph, turned: bool, control: Control) -> int:
        """Copy a graph out to be solved, with its sides exchanged if `turned`."""
        first = self.first_edge[number]
        last = self.first_edge[number + 1]
        if turned:
            graph.reset(self.columns(number), self.rows(number), last - first)
        else:
            graph.reset(self.rows(number), self.columns(number), last - first)
        return graph.load(self.edges, first, last, turned, control)

    def store(self, number: int, graph: Graph, turned: bool, control: Control) -> int:
        """Keep the answer to a graph that `load` copied out."""
        top = self.first_row[number]
        left = self.first_column[number]
        for row in range(self.rows(number)):
            self.matched_edge[top + row] = -1
            self.row_dual[top + row] = graph.column_dual[row] if turned else graph.row_dual[row]
        for column in range(self.columns(number)):
            dual = graph.row_dual[column] if turned else graph.column_dual[column]
            self.column_dual[left + column] = dual
        for edge in range(self.first_edge[number], self.first_edge[number + 1]):
            row = self.edges.row[edge]
            if self.edges.column[edge] == (graph.owner[row] if turned else graph.mate[row]):
                self.matched_edge[top + row] = edge
                control.poll()
        self.optimum[number] = graph.value()
        return 0

    def restore(self, number: int, graph: Graph) -> None:
        """Put a stored answer into a fresh graph that holds this one and perhaps more."""
        top = self.first_row[number]
        left = self.first_column[number]
        for row in range(self.rows(number)):
            graph.row_dual[row] = self.row_dual[top + row]
            if self.matched_edge[top + row] >= 0:
                graph.pair(row, self.edges.column[self.matched_edge[top + row]])
        for column in range(self.columns(number)):
            graph.column_dual[column] = self.column_dual[left + column]
