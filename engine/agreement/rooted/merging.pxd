cimport cython

from engine.runtime.control cimport Control

@cython.final
cdef class MergeSorter:
    cdef Control control
    cdef long long[::1] keys, spare

    cdef int reserve(self, int size) except -1 nogil
    cdef int sort(self, int size) except -1 nogil
    cdef inline void insertion_sort(self, int low, int high) noexcept nogil
    @cython.locals(from_right=cython.int)
    cdef inline void merge_runs(self, int low, int middle, int high) noexcept nogil
    cdef int grow(self, int size) except -1 nogil
