cimport cython

from engine.runtime.control cimport Control

cdef int POLL_MASK, WIDEST_DIGIT

@cython.final
cdef class RadixSorter:
    cdef int room
    cdef int[::1] order, tally

    @cython.locals(largest=cython.longlong)
    cdef int sort(self, long long[::1] keys, int count, Control control) except -1 nogil
    cdef int grow(self, int count) except -1 nogil
    cdef int distribute(self, long long[::1] keys, int count, int shift, int width, Py_ssize_t source, Control control) except -1 nogil
