cimport cython

cdef struct CEntry:
    long long value
    int handle, item

@cython.final
cdef class Heaps:
    cdef CEntry[::1] entries
    cdef int[::1] slot, marked

    cdef int reserve(self, int entries, int items) except -1 nogil
    cdef int lift(self, int base, int size, int item, long long value, int handle) noexcept nogil
    cdef inline void put(self, int at, int item, long long value, int handle) noexcept nogil
    cdef int best_except(self, int base, int size, int item) noexcept nogil
    cdef int best_unmarked(self, int base, int size, int rank) noexcept nogil
    cdef int grow(self, int entries, int items) except -1 nogil
