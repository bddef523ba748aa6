cimport cython

from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.heaps cimport Heaps
from engine.agreement.rooted.witness cimport Witnesses
from engine.trees.stack cimport TreeStack

cdef struct CPlace:
    long long best, green
    int best_handle, green_handle

cdef struct CSideHeap:
    int base, size

@cython.final
cdef class Places:
    cdef TreeStack trees
    cdef Cells cells
    cdef Witnesses witnesses
    cdef Heaps heaps
    cdef CPlace[::1] places
    cdef CSideHeap[::1] side_heaps
    cdef bint has_heaps
    cdef long long weight, red, value
    cdef int heaps_end, origin, label, cell, branch, red_handle, one, other, third

    cdef int open(self, int root) except -1 nogil
    cdef inline int open_heap(self, int node) except -1 nogil
    cdef void begin(self, int origin, int label, long long weight) noexcept nogil
    cdef int settle(self, long long below, int below_handle) except -1 nogil
    @cython.locals(better=cython.bint)
    cdef inline void keep(self, int node, long long value, int handle) noexcept nogil
    @cython.locals(better=cython.bint)
    cdef inline void raise_green(self, int node, int child) noexcept nogil
    cdef inline void offer(self, long long value, int one, int other, int third) noexcept nogil
    cdef inline int match(
        self, int node, int stop, int graph, long long below, int below_handle
    ) except -1 nogil
    cdef inline void offer_single_edges(
        self, int node, int stop, long long below, int below_handle
    ) noexcept nogil
    cdef int offer_matchings(
        self, int node, int stop, int graph, long long below, int below_handle
    ) except -1 nogil
    cdef int extend(self, int node, int stop, int graph) except -1 nogil
    cdef inline int add_extra(self, int row, int column, long long value) except -1 nogil
    cdef int white_handle(self, int graph) except -1 nogil
    cdef int gray_handle(self, int stop, int graph, int outside) except -1 nogil
    cdef int grow(self) except -1 nogil
