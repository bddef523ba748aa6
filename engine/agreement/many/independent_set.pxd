cimport cython

from engine.agreement.many cimport bits
from engine.runtime.clock cimport Clock

@cython.final
cdef class IndependentSet:
    cdef Clock clock
    cdef int words
    cdef int[::1] weight
    cdef unsigned long long[:, ::1] near, live, taken, found, scratch

    cdef void reset(self, int count) noexcept nogil
    cdef bint holds(self, int vertex) noexcept nogil
    cdef bint joined(self, int one, int other) noexcept nogil
    @cython.locals(best=cython.int, gain=cython.int)
    cdef int search(self, int level, int floor) except? -1 nogil
    @cython.locals(weight=cython.int)
    cdef int try_with(self, int level, int vertex, int floor) except? -1 nogil
    @cython.locals(gain=cython.int)
    cdef int reduce(self, int level) except -1 nogil
    @cython.locals(rivals=cython.int, steps=cython.int, left=cython.ulonglong, other=cython.int)
    cdef int drop_dominated(self, int level, int vertex) except -1 nogil
    cdef inline bint within(self, int level, int one, int other) noexcept nogil
    @cython.locals(total=cython.int)
    cdef int cover(self, int level) noexcept nogil
    @cython.locals(heaviest=cython.int, vertex=cython.int)
    cdef int strike_clique(self, int first) noexcept nogil
    @cython.locals(best=cython.int, most=cython.int, degree=cython.int, left=cython.ulonglong)
    cdef int busiest(self, int level) noexcept nogil
    @cython.locals(at=cython.int, reached=cython.int)
    cdef bint split_off(self, int level, int vertex) noexcept nogil
    @cython.locals(word=cython.int, left=cython.ulonglong)
    cdef inline int next_live(self, int level, int after) noexcept nogil
