cimport cython

@cython.final
cdef class Projection:
    cdef double top, bottom, y, pitch, x, width, lens

    @cython.locals(count=int, at=int)
    cdef int _level(
        self,
        const double[::1] lane,
        const double[::1] low,
        const double[::1] high,
        double[:, ::1] into,
    ) noexcept nogil

    @cython.locals(at=int)
    cdef int _upright(
        self,
        const double[::1] lane,
        const double[::1] low,
        const double[::1] high,
        double[:, ::1] into,
        int count,
    ) noexcept nogil

    cdef double _x(self, double share) noexcept nogil
    cdef double _y(self, double row_y) noexcept nogil

@cython.locals(level="const int[:, ::1]", upright="const int[:, ::1]", into="double[:, ::1]", at=int, row=int)
cpdef lines_of_runs(across, down, double x, double wide, double y, double tall)
