cimport cython

from engine.agreement.many cimport bits

@cython.final
cdef class Sides:
    cdef const int[:, ::1] order, depth, place
    cdef int leaves, leaf
    cdef bint polytomies
    cdef unsigned long long[:, ::1] near, far, before, clade
    cdef int[::1] near_end, far_start, narrow
    cdef int[:, ::1] fork, branch

    @cython.locals(row=cython.int)
    cdef void accumulate(self, int tree) noexcept nogil
    cdef void gather(self, int leaf) noexcept nogil
    @cython.locals(
        left=cython.int, right=cython.int, level=cython.int, end=cython.int, children=cython.int,
        start=cython.int, stop=cython.int,
    )
    cdef void climb(self, int tree) noexcept nogil
    @cython.locals(row=cython.int, end=cython.int)
    cdef inline void load(self, int slot, int tree, int start, int stop) noexcept nogil
    cdef inline void meet(self, int tree, int start, int stop, int level, int end) noexcept nogil
    cdef void begin(self, int other, int end, int start) noexcept nogil
