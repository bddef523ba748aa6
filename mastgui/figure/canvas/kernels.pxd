cimport cython

@cython.locals(
    ends="const double[:, ::1]", into="double[:, ::1]", row=int, axis=int, low=double, high=double
)
cpdef boxes_around(lines, double width)

@cython.locals(
    given="const double[:, ::1]", into="int[:, ::1]", count=int, row=int, x=double, y=double,
    left=int, right=int, top=int, bottom=int,
)
cpdef covered_pixels(boxes, double scale, double dx, double dy)

cdef int _pixel(double place) noexcept nogil
