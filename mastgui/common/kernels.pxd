cimport cython

@cython.locals(index=cython.Py_ssize_t)
cpdef gather(items, const int[::1] at, list into)

@cython.locals(at=int, first=int, slot=cython.Py_ssize_t, mask=cython.Py_ssize_t)
cpdef find_firsts(
    tuple keys, int start, int stop, long long[::1] hashes, int[::1] table, int[::1] firsts
)
