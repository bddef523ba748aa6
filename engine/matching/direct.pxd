cimport cython
# Cython 3.3 writes invalid C for `long long ... except -1`.
from libc.stdint cimport int64_t

from engine.runtime.control cimport Control
from engine.matching.graph cimport EdgeList, Graph
from engine.matching.shortest_paths cimport ShortestPaths

@cython.final
cdef class Matcher:
    cdef public Control control
    cdef int rows, columns
    cdef bint turned
    cdef long long weight
    cdef EdgeList edges
    cdef Graph by_row, by_column
    cdef ShortestPaths paths

    cpdef int begin(self, int rows, int columns) except -1 nogil
    cpdef int add_edge(self, int row, int column, long long weight) except -1 nogil
    cpdef int64_t solve(self) except -1 nogil
    cpdef int column_of(self, int row) noexcept nogil
    cpdef int leave_out_columns(self) except -1 nogil
    cpdef long long without_column(self, int column) noexcept nogil
