cimport cython

@cython.final
cdef class Witnesses:
    cdef readonly int offset, count, stop
    cdef readonly object arena
    cdef int[::1] slab

    cpdef clear(self, Py_ssize_t size)
    cdef int pair(self, int first, int second) except -1 nogil
    cdef int join(self, int one, int other) except -1 nogil
    @cython.locals(at=Py_ssize_t)
    cdef inline int append(self, int left, int right) except -1 nogil
    cdef int claim(self) except -1 nogil

@cython.locals(at=Py_ssize_t)
cdef _unpack(const int[::1] arena, int handle, int[::1] partner, int[::1] waiting)
