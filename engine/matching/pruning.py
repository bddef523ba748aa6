"""Keeping each row's heaviest edges, for Theorem 1(2) and Lemma 2."""

import cython

from engine.matching.graph import Graph
from engine.runtime.arrays import ints, longs
from engine.runtime.control import Control


class Pruner:
    """Call `spare_none`, set `spared` for any columns that keep all their edges, then `prune`."""

    def __init__(self) -> None:
        self.room = -1
        self.seed = 1
        self.pruned = Graph()

    def spare_none(self, graph: Graph) -> int:
        if graph.columns > self.room:
            self.grow(graph.columns)
        for column in range(graph.columns):
            self.spared[column] = 0
        return 0

    def grow(self, columns: int) -> int:
        with cython.gil:
            room = 2 * columns + 16
            self.spared = ints(room)
            self.rivals = longs(room)
            self.room = room
        return 0

    def prune(self, graph: Graph, quota: int, control: Control) -> int:
        """Fill `pruned` with each row's edges to spared columns and its `quota` heaviest others."""
        self.pruned.reset(graph.rows, graph.columns, graph.edges)
        for row in range(graph.rows):
            control.poll()
            self.pruned.start[row + 1] = self.pruned.start[row]
            self.prune_row(graph, row, quota)
        self.pruned.edges = self.pruned.start[graph.rows]
        return 0

    def prune_row(self, graph: Graph, row: int, quota: int) -> None:
        count = 0
        for edge in range(graph.start[row], graph.start[row + 1]):
            if not self.spared[graph.target[edge]]:
                self.rivals[count] = graph.weight[edge]
                count += 1
        lightest = self.select(count, quota - 1) if count > quota else 0
        ties = quota
        for at in range(count):
            if self.rivals[at] > lightest:
                ties -= 1
        for edge in range(graph.start[row], graph.start[row + 1]):
            if self.spared[graph.target[edge]] or graph.weight[edge] > lightest:
                self.pruned.place(row, graph.target[edge], graph.weight[edge])
            elif graph.weight[edge] == lightest and ties > 0:
                self.pruned.place(row, graph.target[edge], lightest)
                ties -= 1

    def select(self, count: int, rank: int) -> int:
        """The weight with `rank` rivals ahead of it, in expected linear time (quickselect)."""
        low = 0
        high = count - 1
        while low < high:
            self.seed = self.seed * 48271 % 2147483647
            pivot = self.rivals[low + self.seed % (high - low + 1)]
            left = low
            right = high
            while left <= right:
                while self.rivals[left] > pivot:
                    left += 1
                while self.rivals[right] < pivot:
                    right -= 1
                if left <= right:
                    self.rivals[left], self.rivals[right] = self.rivals[right], self.rivals[left]
                    left += 1
                    right -= 1
            if rank > right:
                low = left
            if rank < left:
                high = right
        return self.rivals[rank]
