"""Theorem 1: matchings whose cost depends on n_s, the size of the smaller side.

1. O(√n_s m log(n_s N)): the larger side in blocks of n_s nodes, each by scaling.
2. O(m + n_s^2.5 log(n_s N)): the same, after keeping each small-side node's n_s heaviest edges.
3. O(√n_s W): blocks again, each by decomposition.
"""

import cython

from engine.matching.decomposition import Decomposition
from engine.matching.graph import Graph
from engine.matching.pruning import Pruner
from engine.matching.scaling import Scaling
from engine.matching.shortest_paths import ShortestPaths
from engine.matching.sorting import RadixSorter
from engine.runtime.arrays import ints, longs
from engine.runtime.control import Control


class Unbalanced:
    def __init__(self) -> None:
        self.split_count = self.pruned_count = 0
        self.statement = self.chosen_count = 0
        self.room = -1
        self.scaling = Scaling()
        self.decomposition = Decomposition()
        self.paths = ShortestPaths()
        self.pruner = Pruner()
        self.sorter = RadixSorter()
        self.turned = Graph()
        self.by_column = Graph()
        self.block = Graph()

    def solve(self, graph: Graph, statement: int, control: Control) -> int:
        """Match a fresh graph by statement 1, 2 or 3. Return 0 if decomposition gave up, else 1."""
        self.statement = statement
        if graph.edges == 0:
            return 1
        if graph.rows <= graph.columns:
            return self.solve_wide(graph, control)
        self.turned.transpose(graph, control)
        solved = self.solve_wide(self.turned, control)
        graph.adopt_transposed(self.turned)
        return solved

    def solve_wide(self, graph: Graph, control: Control) -> int:
        """From here on, the rows are the smaller side."""
        if self.statement != 2 or graph.greatest_degree() <= graph.rows:
            return self.solve_in_blocks(graph, control)
        self.pruned_count += 1
        self.pruner.spare_none(graph)
        self.pruner.prune(graph, graph.rows, control)
        self.solve_in_blocks(self.pruner.pruned, control)
        # The greatest duals that the rows can have also cover the edges that were dropped.
        self.paths.prepare(self.pruner.pruned)
        self.paths.raise_row_duals(self.pruner.pruned, control)
        graph.adopt(self.pruner.pruned)
        return 1

    def solve_whole(self, graph: Graph, control: Control) -> int:
        if self.statement == 3:
            return self.decomposition.solve(graph, control)
        self.scaling.solve(graph, control)
        return 1

    def solve_in_blocks(self, graph: Graph, control: Control) -> int:
        """Match each block of columns together with the columns that were matched before it."""
        if graph.columns <= 2 * graph.rows:
            return self.solve_whole(graph, control)
        done = self.sort_columns(graph, control)
        # The first graph holds the paper's Y_0 and Y_1, since no matched columns come with them.
        size = graph.rows + (graph.columns - done) % graph.rows
        self.chosen_count = 0
        while done < graph.columns:
            self.keep_matched()
            for at in range(done, min(done + size, graph.columns)):
                self.chosen[self.chosen_count] = self.sorter.order[at]
                self.chosen_count += 1
            self.gather_block(graph.rows, control)
            if not self.solve_whole(self.block, control):
                return 0
            done += size
            size = graph.rows
        # The greatest duals that the rows can have also cover the columns that were left behind.
        self.paths.prepare(self.block)
        self.paths.raise_row_duals(self.block, control)
        self.copy_back(graph)
        self.split_count += 1
        return 1

    def sort_columns(self, graph: Graph, control: Control) -> int:
        """Sort by the paper's α, degree or total weight. Return how many columns have no edge."""
        if graph.columns > self.room:
            self.grow(graph.columns)
        self.by_column.transpose(graph, control)
        isolated = 0
        for column in range(graph.columns):
            control.poll()
            if self.statement == 3:
                self.load[column] = self.by_column.row_weight(column)
            else:
                self.load[column] = self.by_column.start[column + 1] - self.by_column.start[column]
            if self.load[column] == 0:
                isolated += 1
        self.sorter.sort(self.load, graph.columns, control)
        return isolated

    def grow(self, columns: int) -> int:
        with cython.gil:
            room = 2 * columns + 16
            self.chosen = ints(room)
            self.load = longs(room)
            self.room = room
        return 0

    def keep_matched(self) -> None:
        kept = 0
        for at in range(self.chosen_count):
            if self.block.owner[at] >= 0:
                self.chosen[kept] = self.chosen[at]
                kept += 1
        self.chosen_count = kept

    def gather_block(self, rows: int, control: Control) -> int:
        """Make `block` the graph between all the rows and the chosen columns."""
        edges = 0
        for at in range(self.chosen_count):
            column = self.chosen[at]
            edges += self.by_column.start[column + 1] - self.by_column.start[column]
        self.block.reset(rows, self.chosen_count, edges)
        for at in range(self.chosen_count):
            control.poll()
            column = self.chosen[at]
            for edge in range(self.by_column.start[column], self.by_column.start[column + 1]):
                self.block.start[self.by_column.target[edge] + 2] += 1
        self.block.lay_out()
        for at in range(self.chosen_count):
            control.poll()
            column = self.chosen[at]
            for edge in range(self.by_column.start[column], self.by_column.start[column + 1]):
                self.block.place(self.by_column.target[edge], at, self.by_column.weight[edge])
        return 0

    def copy_back(self, graph: Graph) -> None:
        for row in range(graph.rows):
            graph.row_dual[row] = self.block.row_dual[row]
        for at in range(self.chosen_count):
            if self.block.owner[at] >= 0:
                graph.pair(self.block.owner[at], self.chosen[at])
                graph.column_dual[self.chosen[at]] = self.block.column_dual[at]
