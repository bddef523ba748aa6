cdef _meet(
    const int[::1] parent, const int[::1] top, const int[::1] ones, const int[::1] others,
    int[::1] found,
)
cdef int _lowest(const int[::1] parent, const int[::1] top, int one, int other) noexcept nogil
cdef int _climb(const int[::1] parent, int node, int ancestor, int[::1] nodes) noexcept
