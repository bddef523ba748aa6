cimport cython

from engine.runtime cimport prefetching
from engine.runtime.control cimport Control

cdef struct CNode:
    int origin, label, top, hook, size

cdef struct CLink:
    int outer, inner

cdef struct CDraft:
    int source, parent, size, heavy, heavy_size, number, free

@cython.final
cdef class TreeStack:
    cdef public Control control
    cdef readonly int count
    cdef int drafted, finished_count
    cdef CNode[::1] nodes
    cdef CLink[::1] links
    cdef CDraft[::1] drafts
    cdef int[::1] finished, ways

    cpdef drop_drafts(self)
    @cython.locals(is_hidden=cython.bint)
    cdef int load(
        self, const int[::1] parent, const int[::1] label, const long long[::1] weights, int hidden
    ) except -1 nogil
    @cython.locals(kept=cython.int)
    cdef int count_ways(
        self, const int[::1] parent, const int[::1] label, const long long[::1] weights
    ) except -1 nogil
    cdef int push_restriction(
        self, TreeStack enclosing, const int[::1] members, int start, int stop
    ) except -1 nogil
    cdef int common_ancestor(self, int one, int other) noexcept nogil
    cdef int parent(self, int node) noexcept nogil
    cdef int bottom(self, int node) noexcept nogil
    @cython.locals(start=cython.int, stop=cython.int, end=cython.int, count=cython.int)
    cpdef list side_runs(self, int top, int grain)
    cdef inline int breathe(self, int step) except -1 nogil
    cdef int reserve(self, int size) except -1 nogil
    cdef inline int draft(self, int source, int parent) noexcept nogil
    cdef inline void finish(self, int item) noexcept nogil
    cdef int number(self) except -1 nogil
    cdef int link_to(self, TreeStack enclosing, int root) except -1 nogil
    cdef int grow(self, int size) except -1 nogil
    cdef int grow_links(self) except -1 nogil
