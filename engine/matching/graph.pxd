cimport cython

from engine.runtime.control cimport Control

cdef int POLL_MASK
cdef long long CEILING

@cython.final
cdef class EdgeList:
    cdef public int count
    cdef int room
    cdef int[::1] row, column
    cdef long long[::1] weight

    cdef int add(self, int row, int column, long long weight) except -1 nogil
    cdef int grow(self) except -1 nogil

@cython.final
cdef class Graph:
    cdef readonly int rows, columns, edges
    cdef int node_room, edge_room
    cdef readonly int[::1] start, target, mate, owner
    cdef readonly long long[::1] weight, row_dual, column_dual

    cdef int reset(self, int rows, int columns, int edges) except -1 nogil
    cdef int grow(self) except -1 nogil
    cdef void forget(self) noexcept nogil
    cdef int announce(self, int[::1] row, int first, int last, Control control) except -1 nogil
    cdef void lay_out(self) noexcept nogil
    cdef void place(self, int row, int column, long long weight) noexcept nogil
    cdef int fill(self, int[::1] row, int[::1] column, long long[::1] weight, int first, int last, Control control) except -1 nogil
    cdef int load(self, EdgeList edges, int first, int last, bint turned, Control control) except -1 nogil
    cdef int transpose(self, Graph source, Control control) except -1 nogil
    cdef void pair(self, int row, int column) noexcept nogil
    cdef void adopt(self, Graph source) noexcept nogil
    cdef void adopt_transposed(self, Graph source) noexcept nogil
    @cython.locals(total=cython.longlong)
    cdef long long value(self) noexcept nogil
    cdef int greatest_degree(self) noexcept nogil
    @cython.locals(total=cython.longlong)
    cdef long long row_weight(self, int row) noexcept nogil
