cimport cython

from engine.runtime cimport prefetching
from engine.runtime.control cimport Control

cdef struct CNode:
    int origin, label, parent, top, hook, size, outer, inner

cdef struct CDraft:
    int source, parent, size, heavy, heavy_size, number, free

@cython.final
cdef class TreeStack:
    cdef public Control control
    cdef CNode[::1] nodes
    cdef CDraft[::1] drafts
    cdef int[::1] finished
    cdef int count, drafted, finished_count

    cdef int load(
        self, const int[::1] parent, const int[::1] label, int[::1] scratch
    ) except -1 nogil
    @cython.locals(kept=cython.int)
    cdef int mark_kept(
        self, const int[::1] parent, const int[::1] label, int[::1] ways
    ) noexcept nogil
    cdef int push_restriction(self, const int[::1] members, int start, int stop) except -1 nogil
    cdef int common_ancestor(self, int one, int other) noexcept nogil
    cdef inline int breathe(self, int step) except -1 nogil
    cdef lend_drafts(self, TreeStack other)
    cdef int reserve(self, int size) except -1 nogil
    cdef inline int draft(self, int source, int parent) noexcept nogil
    cdef inline void finish(self, int item) noexcept nogil
    cdef int number(self) except -1 nogil
    cdef void link_to_enclosing(self, int root) noexcept nogil
