cimport cython

cdef int UNSOLVED

cdef struct EntryData:
    long long key, check, bound
    int handle, next

@cython.final
cdef class Memo:
    cdef EntryData[::1] entries
    cdef int[::1] buckets, halves
    cdef readonly int leaves, count, unions

    cdef int entry(self, long long key, long long check, long long bound) except -1 nogil
    cdef void _file(self, int at) noexcept nogil
    cdef int _grow(self) except -1 nogil
    cdef int join(self, int one, int other) except -1 nogil
    cdef _mark(self, int handle, int[::1] stack, int[::1] marks)
