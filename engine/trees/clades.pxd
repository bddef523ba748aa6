cimport cython

@cython.final
cdef class Clades:
    cdef readonly int size, count
    cdef readonly const int[::1] leaves
    cdef readonly int[::1] place, node_at, parent, low, high, first_child, children
    cdef int[::1] jump

    @cython.locals(
        depths="const int[::1]", open_depth="int[::1]", open_high="int[::1]", spare="int[::1]"
    )
    cdef _set_up(self, leaves, meets)
    cdef int _count(self, const int[::1] meets, int[::1] open_depth) noexcept nogil
    cdef void _build(
        self, const int[::1] meets, int[::1] open_depth, int[::1] open_high, int[::1] orphans
    ) noexcept nogil
    cdef void _link_up(self, int[::1] depth) noexcept nogil
    cdef void _link_down(self) noexcept nogil
    cdef int width(self, int node) noexcept nogil
    cdef bint holds(self, int node, int leaf) noexcept nogil
    cdef int cover(self, int left, int right) noexcept nogil
    cdef _cover_each(self, const int[::1] left, const int[::1] right, int[::1] nodes)
    cdef int child(self, int node, int place) noexcept nogil
