cpdef int _walk(
    const int[::1] parent, const int[::1] siblings, int[::1] first_child, int[::1] next_sibling,
    int[::1] number, int[::1] new_parent, int[::1] origin,
)
cdef _adopt(const int[::1] parent, const int[::1] keep, int[::1] nearest, int[::1] new_parent)
cdef _turn(
    const int[::1] parent, int node, int added, int[::1] placed, int[::1] new_parent,
    int[::1] origin,
)
