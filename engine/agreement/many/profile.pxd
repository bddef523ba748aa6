cimport cython

@cython.locals(last=cython.int)
cdef _restrict(
    const int[:, ::1] order, const int[:, ::1] depth, const unsigned char[::1] kept,
    int[:, ::1] new_order, int[:, ::1] new_depth,
)

@cython.locals(
    count=cython.int, start=cython.int, least=cython.int, step=cython.int, at=cython.int,
    after=cython.int, between=cython.int,
)
cdef _reroot(
    const int[:, ::1] order, const int[:, ::1] depth, int root, int[::1] parting,
    int[:, ::1] new_order, int[:, ::1] new_depth,
)

@cython.locals(left=cython.int, right=cython.int)
cdef int _find_partings(
    const int[:, ::1] depth, int tree, int start, int[::1] parting
) noexcept nogil

@cython.locals(nodes=cython.int, top=cython.int, child=cython.int)
cdef int _link(const int[::1] depth, int[::1] open_nodes, int[::1] open_depths, int[::1] parent)
