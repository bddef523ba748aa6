cimport cython

from engine.runtime.control cimport Control
from engine.matching.instance cimport Instance

@cython.final
cdef class Pieces:
    cdef int room
    cdef int[::1] leader, rows, columns

    cdef int all_small(self, Instance instance, int graph, int limit, Control control) except -1 nogil
    cdef int grow(self, int nodes) except -1 nogil
    cdef int find(self, int node) noexcept nogil
    cdef int join(self, int first, int second) noexcept nogil
