cimport cython

from engine.control cimport Control

cdef struct CRow:
    long long value
    int handle, node, side

@cython.final
cdef class SideTables:
    cdef public Control control
    cdef CRow[::1] rows
    cdef long long[::1] keys, spare
    cdef int count

    cdef int reserve(self, int size) except -1 nogil
    cdef void add(self, int node, int side, long long value, int handle) noexcept nogil
    @cython.locals(key=cython.longlong, in_order=cython.bint)
    cdef int merge(self, int start) except -1 nogil
    cdef int sort(self, int size) except -1 nogil
    cdef inline void insertion_sort(self, int low, int high) noexcept nogil
    @cython.locals(from_right=cython.int)
    cdef inline void merge_runs(self, int low, int middle, int high) noexcept nogil
