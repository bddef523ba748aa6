cimport cython

from mastgui.formats.lexer cimport Lexer, Place

cdef double _NAN
cdef int _DIGITS, _REACH
cdef const double[::1] _POWERS

cdef class ValueLexer(Lexer):
    cdef double value
    cdef public bint decimal_commas

    @cython.locals(byte=int, mantissa=cython.longlong, digits=int, exponent=Place, seen=bint, fraction=bint, negative=bint)
    cdef Place number_end(self, Place at, Place comma) noexcept nogil
    cdef Place digits_end(self, Place at) noexcept nogil
    cdef Place exponent_end(self, Place at) noexcept nogil
    @cython.locals(exponent=int)
    cdef int exponent_between(self, Place start, Place end) noexcept nogil
    @cython.locals(word=Place)
    cdef Place no_number_end(self, Place at) noexcept nogil
    cdef Place wrapped_number_end(self, Place start) except -1 nogil
    cdef Place decimal_comma(self, Place at, bint in_label) noexcept nogil
    @cython.locals(at=Place, found=bint)
    cdef Place supports_end(self, Place start) noexcept nogil
    cdef bint is_support_key(self, Place key, Place equals) noexcept nogil

# Python integers: the powers are far too large for C.
@cython.locals(exponent=object, top=object, bottom=object)
cdef _powers_of_ten()
cdef double _scaled(long long mantissa, Place exponent) noexcept nogil
cdef double _product_error(double first, double second, double product) noexcept nogil
cdef double _high_half(double value) noexcept nogil
