cimport cython

cdef int SUM, LEAST, GREATEST, SUM_DOWN

@cython.locals(above="const int[::1]", into="int[::1]")
cpdef subtree_sizes(parent)

@cython.locals(above="const int[::1]", into="double[::1]")
cdef _folded(parent, values, int how)

cdef void _fold(const int[::1] parent, double[::1] values, int how) noexcept nogil
cdef void count_sizes(const int[::1] parent, int[::1] sizes, int count) noexcept nogil

@cython.locals(above="const int[::1]")
cpdef bint is_preorder(parent)
