cimport cython

@cython.final
cdef class Witnesses:
    cdef int[::1] arena
    cdef readonly Py_ssize_t count

    cdef int clear(self, Py_ssize_t nodes) except -1 nogil
    cdef int pair(self, int first, int second) except -1 nogil
    cdef int join(self, int one, int other) except -1 nogil
    cdef inline int append(self, int left, int right) except -1 nogil
    cdef unpack(self, int handle, int[::1] partner, int[::1] waiting)
