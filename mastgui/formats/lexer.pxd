cimport cython

ctypedef Py_ssize_t Place

cdef int _DIGITS, _REACH
cdef const double[::1] _POWERS

cdef class Lexer:
    cdef const unsigned char[::1] data
    cdef Place stop
    cdef bint flat_comments, backslashes
    cdef double value

    cdef int fail(self, Place at, const char* cause) except -1 nogil
    @cython.final
    cdef inline int peek(self, Place at) noexcept nogil
    @cython.final
    cdef inline bint is_digit(self, Place at) noexcept nogil
    @cython.locals(byte=int, index=Place)
    cdef bint has_word(self, Place at, const char* word) noexcept nogil
    cdef Place skip_blanks(self, Place at) noexcept nogil
    cdef Place line_end(self, Place at) noexcept nogil
    cdef bint starts_tree_command(self, Place at) noexcept nogil
    @cython.locals(depth=Place, first_end=Place, end=Place)
    cdef Place comment_end(self, Place at) noexcept nogil
    @cython.locals(depth=Place)
    cdef Place annotation_end(self, Place at) noexcept nogil
    cdef bint starts_anew(self, Place at) noexcept nogil
    cdef Place standard_quote_end(self, Place at) noexcept nogil
    cdef Place quote_end(self, Place at) noexcept nogil
    cdef bint ends_name(self, Place quote) noexcept nogil
    @cython.locals(mantissa=cython.longlong, digits=int, exponent=Place, seen=bint, fraction=bint, negative=bint)
    cdef Place number_end(self, Place at, Place comma) noexcept nogil
    cdef Place digits_end(self, Place at) noexcept nogil
    cdef Place exponent_end(self, Place at) noexcept nogil
    @cython.locals(exponent=int)
    cdef int exponent_between(self, Place start, Place end) noexcept nogil

# Python integers: the powers are far too large for C.
@cython.locals(exponent=object, top=object, bottom=object)
cdef _powers_of_ten()
cdef double _scaled(long long mantissa, Place exponent) noexcept nogil
cdef double _product_error(double first, double second, double product) noexcept nogil
cdef double _high_half(double value) noexcept nogil
