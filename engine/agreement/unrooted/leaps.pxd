cimport cython

cdef struct CLeap:
    int parent, depth, landing

cdef struct CRuns:
    long long down, up, both, edge

@cython.final
cdef class Leaps:
    cdef CLeap[::1] leaps
    cdef CRuns[::1] runs

    cdef int reserve(self, int spots) except -1 nogil
    @cython.locals(depth=cython.int)
    cdef void attach(self, int spot, int parent) noexcept nogil
    cdef int lay(
        self, int spot, int end, long long down, long long up, long long edge
    ) noexcept nogil
    cdef void push_down(self, int spot) noexcept nogil
    cdef inline void add(
        self, int at, long long down, long long up, long long both, long long edge
    ) noexcept nogil
