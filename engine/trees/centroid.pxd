cdef _decompose(
    const int[::1] parent, const int[::1] size, int[::1] heavy, int[::1] top, int[::1] level
)
