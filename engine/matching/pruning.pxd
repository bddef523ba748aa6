cimport cython

from engine.runtime.control cimport Control
from engine.matching.graph cimport Graph

@cython.final
cdef class Pruner:
    cdef int room
    cdef long long seed
    cdef Graph pruned
    cdef int[::1] spared
    cdef long long[::1] rivals

    cdef int spare_none(self, Graph graph) except -1 nogil
    cdef int grow(self, int columns) except -1 nogil
    cdef int prune(self, Graph graph, int quota, Control control) except -1 nogil
    @cython.locals(lightest=cython.longlong)
    cdef void prune_row(self, Graph graph, int row, int quota) noexcept nogil
    cdef long long select(self, int count, int rank) noexcept nogil
