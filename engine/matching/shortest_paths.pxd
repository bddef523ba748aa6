cimport cython

from engine.runtime.control cimport Control
from engine.matching.graph cimport Graph

cdef long long FAR

@cython.final
cdef class ShortestPaths:
    cdef int column_room, heap_room, heap_size, reached_count, end_row, end_column
    cdef long long length
    cdef int[::1] via, reached, heap_column
    cdef long long[::1] distance, heap_key

    cdef int prepare(self, Graph graph) except -1 nogil
    cdef int grow(self, int columns, int entries) except -1 nogil
    cdef int solve(self, Graph graph, Control control) except -1 nogil
    @cython.locals(gain=cython.longlong)
    cdef int add_row(self, Graph graph, int row, Control control) except -1 nogil
    cdef int search(self, Graph graph, int root, Control control) except -1 nogil
    cdef void scan(self, Graph graph, int row, long long distance) noexcept nogil
    cdef void shift_duals(self, Graph graph, int root) noexcept nogil
    cdef void flip(self, Graph graph, int column) noexcept nogil
    cdef int raise_row_duals(self, Graph graph, Control control) except -1 nogil
    cdef void relax(self, Graph graph, int row, long long distance) noexcept nogil
    cdef void push(self, long long key, int column) noexcept nogil
    cdef int pop(self) noexcept nogil
