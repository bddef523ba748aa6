"""The sizes of a graph's connected pieces, by union and find."""

import cython

from engine.matching.instance import Instance
from engine.runtime.arrays import ints
from engine.runtime.control import Control


class Pieces:
    def __init__(self) -> None:
        self.room = -1

    def all_small(self, instance: Instance, graph: int, limit: int, control: Control) -> int:
        """Return 1 if no piece has over `limit` rows and over `limit` columns."""
        rows = instance.rows(graph)
        nodes = rows + instance.columns(graph)
        if nodes > self.room:
            self.grow(nodes)
        for node in range(nodes):
            self.leader[node] = node
            self.rows[node] = 1 if node < rows else 0
            self.columns[node] = 1 - self.rows[node]
        for edge in range(instance.first_edge[graph], instance.first_edge[graph + 1]):
            if edge & 1023 == 0:
                control.poll()
            first = self.find(instance.edges.row[edge])
            second = self.find(rows + instance.edges.column[edge])
            if first != second:
                piece = self.join(first, second)
                if min(self.rows[piece], self.columns[piece]) > limit:
                    return 0
        return 1

    def grow(self, nodes: int) -> int:
        with cython.gil:
            room = 2 * nodes + 16
            self.leader = ints(room)
            self.rows = ints(room)
            self.columns = ints(room)
            self.room = room
        return 0

    def find(self, node: int) -> int:
        while self.leader[node] != node:
            self.leader[node] = self.leader[self.leader[node]]
            node = self.leader[node]
        return node

    def join(self, first: int, second: int) -> int:
        if self.rows[first] + self.columns[first] < self.rows[second] + self.columns[second]:
            first, second = second, first
        self.leader[second] = first
        self.rows[first] += self.rows[second]
        self.columns[first] += self.columns[second]
        return first
