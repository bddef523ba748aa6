cimport cython

from engine.runtime.control cimport Control

@cython.final
cdef class Clock:
    cdef readonly Control control
    cdef readonly double deadline
    cdef public long long steps
    cdef long long stride, next_look

    cdef int spend(self, long long steps) except -1 nogil
