cimport cython

@cython.locals(above="const int[::1]", into="double[::1]", last="int[::1]")
cpdef centre_parents(parent, y)

cdef void _centre(const int[::1] parent, double[::1] y, int[::1] last) noexcept nogil

@cython.final
cdef class Grid:
    cdef int lanes, cells, words, starts
    cdef double shortest
    cdef int[::1] reach, begun, used

    cpdef add(
        self,
        const double[::1] lane,
        const double[::1] low,
        const double[::1] high,
        double lane_scale,
        double lane_shift,
        double scale,
        double shift,
    )

    @cython.locals(first=int, end=int, cell=int)
    cdef inline void _mark(self, int lane, double low, double high) noexcept nogil

    @cython.locals(found="int[::1]", count=int)
    cpdef runs(self)

    @cython.locals(count=int, lane=int)
    cdef int _sweep(self, int[::1] found) noexcept nogil

    @cython.locals(word=int, bits=int, cell=int, covered=int, end=int)
    cdef inline int _sweep_lane(self, int lane, int[::1] found, int count) noexcept nogil

@cython.locals(bit=int, low=int)
cdef int _lowest_bit(int bits) noexcept nogil
