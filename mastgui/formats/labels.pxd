cimport cython

from mastgui.formats.lexer cimport Place
from mastgui.formats.values cimport ValueLexer

cdef class LabelLexer(ValueLexer):
    cdef public bint edge_numbers
    cdef readonly bint marked, wrapped, punctuated

    cdef void forget_labels(self) noexcept
    cdef Place plain_end(self, Place at, bint inner) except -1 nogil
    @cython.locals(goes_on=bint, end=Place)
    cdef Place mark_in_name(self, Place start) noexcept nogil
    @cython.locals(start=Place, dash=Place, end=Place)
    cdef Place colon_in_name(self, Place colon) noexcept nogil
    @cython.locals(at=Place)
    cdef Place semicolon_in_name(self, Place semicolon) noexcept nogil
    cdef Place words_end(self, Place at) noexcept nogil
    @cython.locals(at=Place)
    cdef bint starts_genus(self, Place bracket) noexcept nogil
    cdef bint starts_tag(self, Place at) noexcept nogil
    cdef Place tag_end(self, Place start) except -1 nogil
    cdef Place wrap_end(self, Place at) except -1 nogil
    @cython.locals(quotes=Place)
    cdef int check_plain(self, Place start, Place end) except -1 nogil
    cdef Place trimmed(self, Place start, Place end) noexcept nogil
