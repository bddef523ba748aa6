cimport cython

from engine.runtime cimport prefetching
from engine.trees.stack cimport TreeStack

@cython.final
cdef class TreePair:
    cdef readonly TreeStack first, second
    cdef readonly long long pairs
    cdef long long[::1] weights
    cdef int[::1] copies, new_name

    cpdef load(
        self, const int[::1] parent, const int[::1] label, const int[::1] parent2,
        const int[::1] label2, const long long[::1] weights,
    )
    @cython.locals(count=cython.int)
    cdef int rename(self, const long long[::1] weights) except -1 nogil

cpdef _load_large(
    TreeStack trees, const int[::1] parent, const int[::1] label, const long long[::1] weights,
    int hidden,
)
