cimport cython

from mastgui.formats.newick.lexer cimport Lexer, Offset

cdef double _NAN
cdef int _DIGITS, _REACH
cdef const double[::1] _POWERS

cdef class ValueLexer(Lexer):
    cdef double value
    cdef public bint decimal_commas

    @cython.locals(byte=int, mantissa=cython.longlong, digits=int, exponent=Offset, seen=bint, fraction=bint, negative=bint)
    cdef Offset number_end(self, Offset at, Offset comma) noexcept nogil
    cdef Offset digits_end(self, Offset at) noexcept nogil
    cdef Offset exponent_end(self, Offset at) noexcept nogil
    @cython.locals(exponent=int)
    cdef int exponent_between(self, Offset start, Offset end) noexcept nogil
    @cython.locals(word=Offset)
    cdef Offset no_number_end(self, Offset at) noexcept nogil
    cdef Offset wrapped_number_end(self, Offset start) except -1 nogil
    cdef Offset decimal_comma(self, Offset at, bint in_label) noexcept nogil
    @cython.locals(at=Offset, found=bint)
    cdef Offset supports_end(self, Offset start) noexcept nogil
    @cython.locals(at=Offset, total=double)
    cdef Offset summed_end(self, Offset brace) except -1 nogil
    @cython.locals(first=int)
    cdef int support_key(self, Offset key, Offset equals) noexcept nogil
    @cython.locals(index=Offset, start=Offset, same=bint)
    cdef int among(self, Offset at, const char* words, int first) noexcept nogil

# Python integers: the powers are far too large for C.
@cython.locals(exponent=object, top=object, bottom=object)
cdef _powers_of_ten()
cdef double _scaled(long long mantissa, Offset exponent) noexcept nogil
cdef double _product_error(double first, double second, double product) noexcept nogil
cdef double _high_half(double value) noexcept nogil
