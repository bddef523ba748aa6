cimport cython

from engine.trees.clades cimport Clades

@cython.final
cdef class CommonClades:
    cdef readonly Clades first, second
    cdef readonly int count
    cdef readonly int[::1] above, width
    cdef int[::1] image, nearest, tally, spare

    cdef void _project(self, Clades tree, Clades other, int base) noexcept nogil
    cdef void _find(self, Clades tree, Clades other, int base, int other_base) noexcept nogil
    cdef void _nest(self, Clades tree, Clades other, int base, int other_base) noexcept nogil
    cdef _list(
        self, Clades tree, const int[::1] start, int[::1] seen, int[::1] part, int[::1] meet,
        int[::1] leaf,
    )
    cdef _inherit(self, int[::1] marks)
