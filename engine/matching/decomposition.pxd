cimport cython
from libc.stdint cimport int64_t

from engine.runtime.control cimport Control
from engine.matching.graph cimport Graph
from engine.matching.sorting cimport RadixSorter

@cython.final
cdef class Decomposition:
    cdef int row_room, edge_room, waiting, active_count, queued, unmatched
    cdef long long top, allowance
    cdef RadixSorter sorter
    cdef int[::1] row_of, target, end, active, layer, cursor, queue, stack
    cdef long long[::1] weight

    cdef int solve(self, Graph graph, Control control) except -1 nogil
    cdef int prepare(self, Graph graph, Control control) except -1 nogil
    cdef int grow(self, int rows, int edges) except -1 nogil
    cdef long long heaviest_waiting(self, Graph graph) noexcept nogil
    cdef int activate(self, Graph graph, Control control) except -1 nogil
    cdef int match_heaviest(self, Graph graph, Control control) except -1 nogil
    cdef int find_layers(self, Graph graph, Control control) except -1 nogil
    cdef int augment(self, Graph graph, int root, Control control) except -1 nogil
    cdef int next_column(self, Graph graph, int row) noexcept nogil
    cdef int64_t heaviest_uncovered(self, Graph graph, Control control) except -1 nogil
    cdef void lower(self, Graph graph, long long step) noexcept nogil
