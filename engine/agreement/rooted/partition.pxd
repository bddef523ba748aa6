cimport cython

from engine.runtime cimport prefetching
from engine.trees.stack cimport TreeStack

cdef struct CLabel:
    long long weight
    int copies, path, holder

cdef struct CHolder:
    int group, following, start, stop

@cython.final
cdef class Partition:
    cdef TreeStack first, second
    cdef CLabel[::1] labels
    cdef CHolder[::1] holders
    cdef int[::1] members, renamed, scratch, new_name
    cdef int count

    cdef int load(
        self, const int[::1] parent, const int[::1] label, const int[::1] parent2,
        const int[::1] label2, const long long[::1] weights,
    ) except -1 nogil
    cdef int reserve(self, int nodes, int labels) except -1 nogil
    @cython.locals(is_hidden=cython.bint)
    cdef void hide_unshared(
        self, const int[::1] label, const long long[::1] weights, int hidden
    ) noexcept nogil
    cdef void rename(self, const long long[::1] weights) noexcept nogil
    cdef int deal(self, int top, int root) except -1 nogil
    cdef inline void prefetch(self, int later, int sooner) noexcept nogil
    cdef inline void enlist(self, int top, int group, int stop) noexcept nogil
    cdef inline void hand_out(self, int member, int holder) noexcept nogil
