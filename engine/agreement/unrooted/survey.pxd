cdef bint _count_pairs(
    const int[::1] parent, const int[::1] label, const long long[::1] copies, long long[::1] below
)
cdef tuple _weigh_edges(
    const int[::1] parent, const int[::1] label, const long long[::1] below, long long largest
)
