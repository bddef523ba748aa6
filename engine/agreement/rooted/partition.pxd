cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.pair cimport TreePair
from engine.trees.stack cimport TreeStack

cdef struct CHolder:
    int deal, group, following

@cython.final
cdef class Partition:
    cdef TreePair pair
    cdef TreeStack first, second
    cdef int count, groups, deals, other_count, lowest, labels
    cdef CHolder[::1] holders, others
    cdef int[::1] members, ends

    cpdef drop_holders(self)
    @cython.locals(lowest=cython.int, highest=cython.int)
    cdef int cover(self, int start, int stop) except -1 nogil
    cdef int deal(self, int top, int root) except -1 nogil
    cdef inline int holder_of(self, int node) noexcept nogil
    cdef inline int enlist(self, int start, int stop) except -1 nogil
    cdef inline int move_to_others(self, int at) except -1 nogil
    cdef inline void hand_out(self, int member, int group, int following) noexcept nogil
    cdef int grow(self) except -1 nogil
