cimport cython

from engine.agreement.rooted.merging cimport MergeSorter

cdef struct CRow:
    long long value
    int handle, node, side

@cython.final
cdef class SideTables:
    cdef MergeSorter sorter
    cdef int count
    cdef CRow[::1] rows

    cdef int reserve(self, int size) except -1 nogil
    cdef void add(self, int node, int side, long long value, int handle) noexcept nogil
    @cython.locals(taken=SideTables)
    cpdef SideTables handed_over(self)
    @cython.locals(node=cython.longlong, in_order=cython.bint)
    cdef int merge(self, int start) except -1 nogil
    cdef int grow(self, int size) except -1 nogil
