cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.heaps cimport Heaps
from engine.agreement.rooted.tables cimport SideTables
from engine.runtime.control cimport Control
from engine.matching.hierarchical cimport Hierarchy
from engine.trees.stack cimport TreeStack

cdef int HANDFUL

cdef struct CCell:
    long long red
    int red_handle, node, branch_stop, graph

cdef struct CBranch:
    long long edge, crossed
    int edge_handle, crossed_edge, crossed_side, node, row

cdef struct CClimber:
    long long value
    int handle, side, branch, cell, loose

cdef struct CGraph:
    int rows, columns, first_column, next_loose

cdef struct CColumn:
    long long value
    int handle, side

@cython.final
cdef class Cells:
    cdef public Control control
    cdef TreeStack trees
    cdef SideTables tables
    cdef readonly Hierarchy hierarchy
    cdef Heaps met
    cdef int count, branch_count, climbing, graph_count, column_count, unread, met_count, loose
    cdef int sides
    cdef CCell[::1] cells
    cdef CBranch[::1] branches
    cdef CClimber[::1] climbers
    cdef CGraph[::1] graphs
    cdef CColumn[::1] columns
    cdef int[::1] edge_handles

    cdef int begin(self, int first_row, int sides) except -1 nogil
    cdef int find(self) except -1 nogil
    cdef inline int reserve(self, int node) except -1 nogil
    cdef inline int next_node(self) noexcept nogil
    cdef inline int next_row(self, int node) noexcept nogil
    cdef void add_cell(self, int node, long long red, int red_handle, int graph) noexcept nogil
    cdef int add_branch(self, int node, long long edge, int handle) noexcept nogil
    cdef inline void send_up(
        self, int top, int hook, int side, long long value, int handle
    ) noexcept nogil
    @cython.locals(red=cython.longlong, handle=cython.int)
    cdef inline void climb_path_alone(self, int node) noexcept nogil
    cdef int climb_path(self, int node) except -1 nogil
    cdef int visit(self, int node) except -1 nogil
    cdef inline void meet(self, int side, long long value, int handle) noexcept nogil
    cdef void add_branches(self, int start, int stop) noexcept nogil
    @cython.locals(two_sides=cython.bint, two_branches=cython.bint)
    cdef bint needs_matching(self, int start, int stop) noexcept nogil
    cdef int add_graph(self, int start, int stop, int branch) except -1 nogil
    cdef int grow_graphs(self, int columns, int edges) except -1 nogil
    cdef int number_rows(self, int first_branch) noexcept nogil
    cdef int number_columns(self, int start, int stop) noexcept nogil
    cdef inline void add_column(self, int side, int entry) noexcept nogil
    cdef inline int add_edge(self, int at, int row) except -1 nogil
    cdef inline void keep_loose(self, int graph) noexcept nogil
    cdef int grow(self, int cells, int branches, int climbers) except -1 nogil
