cimport cython

@cython.locals(at=cython.Py_ssize_t, node=int, taxon=int)
cpdef find_partners(
    const int[::1] label,
    const int[::1] matched,
    const int[::1] other_label,
    const int[::1] other_matched,
    int[::1] node_of,
    int[::1] taken,
    int[::1] partner,
)
