"""Lemma 2: the optimum of a graph from the optimum without its dominating nodes."""

from engine.control import Control
from engine.matching.graph import Graph
from engine.matching.shortest_paths import ShortestPaths


class Recovery:
    def __init__(self, paths: ShortestPaths) -> None:
        self.paths = paths

    def add_column(self, graph: Graph, column: int, control: Control) -> int:
        """Extend the optimum of the graph without `column` to the optimum with it."""
        gain = 0
        choice = -1
        for row in range(graph.rows):
            if row & 15 == 15:
                control.poll()
            if graph.mate[row] < -1:
                continue
            for edge in range(graph.start[row], graph.start[row + 1]):
                if graph.target[edge] == column and graph.weight[edge] - graph.row_dual[row] > gain:
                    gain = graph.weight[edge] - graph.row_dual[row]
                    choice = row
        if gain == 0:
            return 0
        if graph.mate[choice] < 0:
            graph.column_dual[column] = gain
            graph.pair(choice, column)
            return 0
        # One more than it needs, so that the search finds the path that brings it down.
        graph.column_dual[column] = gain + 1
        self.paths.raise_row_duals(graph, control)
        if graph.column_dual[column] > 0:
            self.paths.flip(graph, column)
        return 0

    def add_row_and_column(self, graph: Graph, row: int, column: int, control: Control) -> int:
        """Extend the optimum by one dominating node on each side."""
        self.paths.prepare(graph)
        graph.mate[row] = -2
        self.add_column(graph, column, control)
        return self.paths.add_row(graph, row, control)
