cimport cython

from engine.agreement.unrooted.overlay cimport Overlay

cdef struct CAside:
    long long down, up, at_node, at_edge, best, second
    int node, parent

@cython.final
cdef class Untouched:
    cdef Overlay overlay
    cdef int count, subtrees
    cdef CAside[::1] aside
    cdef int[::1] moved

    @cython.locals(key=cython.int, entry=cython.int, kept=cython.int, following=cython.int)
    cdef int set_aside(self, int start, int others) except -1 nogil
    cdef int grow(self, int size) except -1 nogil
    cdef int sort_others(self, int others) except -1 nogil
    cdef inline int take_subtree(self, int root, int stop, int beyond) noexcept nogil
    cdef inline void move(self, int entry, int to, int parent) noexcept nogil
    cdef int store(self, int start) except -1 nogil
    cdef inline int put_back(self, int first, int root, long long outside) noexcept nogil
