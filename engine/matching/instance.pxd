cimport cython

from engine.runtime.control cimport Control
from engine.matching.graph cimport EdgeList, Graph

@cython.final
cdef class Instance:
    cdef int graphs, graph_room, row_room, column_room
    cdef EdgeList edges
    cdef int[::1] first_row, first_column, first_edge, hook, matched_edge
    cdef long long[::1] optimum, row_dual, column_dual

    cdef int add_graph(self, int rows, int columns) except -1 nogil
    cdef int grow(self, int rows, int columns) except -1 nogil
    cdef int rows(self, int number) noexcept nogil
    cdef int columns(self, int number) noexcept nogil
    cdef int load(self, int number, Graph graph, bint turned, Control control) except -1 nogil
    cdef int store(self, int number, Graph graph, bint turned, Control control) except -1 nogil
    cdef void restore(self, int number, Graph graph) noexcept nogil
