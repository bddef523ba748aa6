"""Kao, Lam, Sung and Ting's decomposition algorithm, in O(√n W) for total weight W.

A round takes the heaviest edges, finds a maximum cardinality matching of them and its König
cover, and lowers every edge by the cover at its two ends. The covers add up to the duals, so what
remains of an edge is its weight less the duals at its ends. A matched edge is lowered exactly
once, and so stays among the heaviest: each round starts from the matching of the last, and the
final matching is the answer.

A round looks only at the edges that weighed at least `top` at the start, so an edge of weight w
takes part in at most w rounds.
"""

import cython

from engine.matching.graph import Graph
from engine.matching.sorting import RadixSorter
from engine.runtime.arrays import ints, longs
from engine.runtime.control import Control


class Decomposition:
    def __init__(self) -> None:
        self.row_room = self.edge_room = -1
        self.sorter = RadixSorter()
        # How many edges the rounds may yet look at. A graph takes at most its total weight.
        self.allowance = 2**62
        # The greatest weight that remains on any edge.
        self.top = 0
        # Edges too light to matter yet, rows with other edges, and rows that might yet be matched.
        self.waiting = self.active_count = self.unmatched = 0
        self.queued = 0

    def solve(self, graph: Graph, control: Control) -> int:
        """Match a fresh graph and return 1, or return 0 if the allowance runs out first."""
        self.prepare(graph, control)
        self.top = self.heaviest_waiting(graph)
        while self.top > 0:
            self.activate(graph, control)
            self.allowance -= graph.edges - self.waiting
            if self.allowance < 0:
                return 0
            self.match_heaviest(graph, control)
            # Until an edge outside the cover is among the heaviest, rounds would only repeat.
            self.lower(graph, self.top - self.heaviest_uncovered(graph, control))
        return 1

    def prepare(self, graph: Graph, control: Control) -> int:
        if graph.rows > self.row_room or graph.edges > self.edge_room:
            self.grow(graph.rows, graph.edges)
        self.waiting = graph.edges
        self.active_count = self.unmatched = 0
        for row in range(graph.rows):
            control.poll()
            self.end[row] = graph.start[row]
            if graph.start[row + 1] > graph.start[row]:
                self.unmatched += 1
            for edge in range(graph.start[row], graph.start[row + 1]):
                self.row_of[edge] = row
        return self.sorter.sort(graph.weight, graph.edges, control)

    def grow(self, rows: int, edges: int) -> int:
        with cython.gil:
            if rows > self.row_room:
                room = 2 * rows + 16
                self.end = ints(room)
                self.active = ints(room)
                self.layer = ints(room)
                self.cursor = ints(room)
                self.queue = ints(room)
                self.stack = ints(room)
                self.row_room = room
            if edges > self.edge_room:
                room = edges + edges // 2 + 64
                self.row_of = ints(room)
                self.target = ints(room)
                self.weight = longs(room)
                self.edge_room = room
        return 0

    def heaviest_waiting(self, graph: Graph) -> int:
        return graph.weight[self.sorter.order[self.waiting - 1]] if self.waiting > 0 else 0

    def activate(self, graph: Graph, control: Control) -> int:
        """Copy the edges that now matter to the lists from `graph.start[row]` to `end[row]`."""
        while self.heaviest_waiting(graph) >= self.top:
            control.poll()
            self.waiting -= 1
            edge = self.sorter.order[self.waiting]
            row = self.row_of[edge]
            if self.end[row] == graph.start[row]:
                self.active[self.active_count] = row
                self.active_count += 1
            self.target[self.end[row]] = graph.target[edge]
            self.weight[self.end[row]] = graph.weight[edge]
            self.end[row] += 1
        return 0

    def match_heaviest(self, graph: Graph, control: Control) -> int:
        """Hopcroft and Karp's algorithm on the edges on which `top` remains."""
        while self.find_layers(graph, control):
            for at in range(self.queued):
                if self.layer[self.queue[at]] == 0:
                    self.augment(graph, self.queue[at], control)
        return 0

    def find_layers(self, graph: Graph, control: Control) -> int:
        """Search breadth first from the free rows. Return 1 if a free column is reached."""
        self.queued = 0
        for at in range(self.active_count):
            row = self.active[at]
            self.layer[row] = -1
            if graph.mate[row] < 0:
                self.layer[row] = 0
                self.queue[self.queued] = row
                self.queued += 1
        found = 0
        done = 0
        while done < self.queued:
            control.poll()
            row = self.queue[done]
            done += 1
            self.cursor[row] = graph.start[row]
            needed = self.top + graph.row_dual[row]
            for edge in range(graph.start[row], self.end[row]):
                column = self.target[edge]
                if self.weight[edge] - graph.column_dual[column] != needed:
                    continue
                owner = graph.owner[column]
                if owner < 0:
                    found = 1
                elif self.layer[owner] < 0:
                    self.layer[owner] = self.layer[row] + 1
                    self.queue[self.queued] = owner
                    self.queued += 1
        return found

    def augment(self, graph: Graph, root: int, control: Control) -> int:
        """Follow the layers depth first from a free row, and match it if a path is left."""
        self.stack[0] = root
        depth = 0
        while depth >= 0:
            control.poll()
            column = self.next_column(graph, self.stack[depth])
            if column < 0:
                depth -= 1
            elif graph.owner[column] >= 0:
                depth += 1
                self.stack[depth] = graph.owner[column]
            else:
                while depth >= 0:
                    row = self.stack[depth]
                    graph.pair(row, self.target[self.cursor[row] - 1])
                    self.cursor[row] = self.end[row]
                    depth -= 1
                self.unmatched -= 1
        return 0

    def next_column(self, graph: Graph, row: int) -> int:
        """The row's next heaviest edge that leads to a free column or down a layer, or -1."""
        needed = self.top + graph.row_dual[row]
        for edge in range(self.cursor[row], self.end[row]):
            column = self.target[edge]
            if self.weight[edge] - graph.column_dual[column] == needed:
                owner = graph.owner[column]
                if owner < 0 or self.layer[owner] == self.layer[row] + 1:
                    self.cursor[row] = edge + 1
                    return column
        self.cursor[row] = self.end[row]
        return -1

    def heaviest_uncovered(self, graph: Graph, control: Control) -> int:
        """A bound, below `top`, on what remains of the edges that the cover does not touch."""
        if self.unmatched == 0:
            return 0
        heaviest = self.heaviest_waiting(graph)
        for at in range(self.queued):
            if heaviest == self.top - 1:
                break
            control.poll()
            row = self.queue[at]
            for edge in range(graph.start[row], self.end[row]):
                column = self.target[edge]
                if graph.owner[column] < 0 or self.layer[graph.owner[column]] < 0:
                    left = self.weight[edge] - graph.row_dual[row] - graph.column_dual[column]
                    heaviest = max(heaviest, left)
        return heaviest

    def lower(self, graph: Graph, step: int) -> None:
        """König's cover is the rows that the last search missed and the columns that it reached."""
        for at in range(self.active_count):
            row = self.active[at]
            if self.layer[row] < 0:
                graph.row_dual[row] += step
            elif graph.mate[row] >= 0:
                graph.column_dual[graph.mate[row]] += step
        self.top -= step
