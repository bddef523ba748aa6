cimport cython
from libc.stdint cimport int64_t

from engine.runtime.control cimport Control
from engine.matching.graph cimport Graph

cdef int DIGIT_BITS, BASE, OVERSHOOT

@cython.final
cdef class Scaling:
    cdef int node_room, edge_room, free_count, reached_count, stamp
    cdef long long length, furthest, overshoot, allowance
    cdef Graph twin
    cdef int[::1] end, free, seen, cursor, stack, reached, bucket, link
    cdef long long[::1] cost, distance, whole, row_fraction, column_fraction

    @cython.locals(heaviest=cython.longlong)
    cdef int solve(self, Graph graph, Control control) except -1 nogil
    cdef int digits(self, long long value) noexcept nogil
    @cython.locals(heaviest=cython.longlong)
    cdef int64_t double_graph(self, Graph graph, Control control) except -1 nogil
    cdef int grow(self, int nodes, int edges) except -1 nogil
    cdef int run_scale(self, int shift, Control control) except -1 nogil
    @cython.locals(hopeless=cython.longlong, least=cython.longlong, mask=cython.longlong)
    cdef void rescale(self, int row, int shift) noexcept nogil
    cdef int augment_all(self, Control control) except -1 nogil
    cdef int augment(self, int root, Control control) except -1 nogil
    cdef int next_column(self, int row) noexcept nogil
    @cython.locals(distance=cython.longlong)
    cdef int hungarian_search(self, Control control) except -1 nogil
    cdef void scan(self, int row, long long distance) noexcept nogil
    cdef void shift_duals(self) noexcept nogil
    @cython.locals(unit=cython.longlong)
    cdef void round_duals(self, Graph graph, int bits) noexcept nogil
