"""One graph at a time by shortest augmenting paths, and its optimum without each column."""

from engine.matching.graph import EdgeList, Graph
from engine.matching.shortest_paths import ShortestPaths
from engine.runtime.control import Control


class Matcher:
    """Call `begin`, `add_edge` for each edge, then `solve`. Nodes may be isolated."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.rows = self.columns = 0
        self.turned = False
        self.weight = 0
        self.edges = EdgeList()
        self.by_row = Graph()
        self.by_column = Graph()
        self.paths = ShortestPaths()

    def begin(self, rows: int, columns: int) -> int:
        self.rows = rows
        self.columns = columns
        self.edges.count = 0
        return 0

    def add_edge(self, row: int, column: int, weight: int) -> int:
        return self.edges.add(row, column, weight)

    def solve(self) -> int:
        """The maximum weight. There is one search for each node of the smaller side."""
        count = self.edges.count
        self.turned = self.columns <= self.rows
        if self.turned:
            self.by_column.reset(self.columns, self.rows, count)
            self.by_column.load(self.edges, 0, count, True, self.control)
            self.paths.solve(self.by_column, self.control)
            self.weight = self.by_column.value()
        else:
            self.by_row.reset(self.rows, self.columns, count)
            self.by_row.load(self.edges, 0, count, False, self.control)
            self.paths.solve(self.by_row, self.control)
            self.weight = self.by_row.value()
        return self.weight

    def column_of(self, row: int) -> int:
        """The column matched to the row, or -1."""
        if self.turned:
            return self.by_column.owner[row]
        return self.by_row.mate[row]

    def leave_out_columns(self) -> int:
        """After `solve`, get `without_column` ready. The matching stays as it is."""
        if not self.turned:
            self.by_column.transpose(self.by_row, self.control)
            self.by_column.adopt_transposed(self.by_row)
            self.paths.prepare(self.by_column)
        return self.paths.raise_row_duals(self.by_column, self.control)

    def without_column(self, column: int) -> int:
        """The maximum weight of the graph with that column removed."""
        return self.weight - self.by_column.row_dual[column]
