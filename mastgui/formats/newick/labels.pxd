cimport cython

from mastgui.formats.newick.lexer cimport Offset
from mastgui.formats.newick.values cimport ValueLexer

cdef class LabelLexer(ValueLexer):
    cdef public bint edge_numbers
    cdef readonly bint marked, wrapped, punctuated

    cdef void forget_labels(self) noexcept
    cdef Offset plain_end(self, Offset at, bint inner) except -1 nogil
    @cython.locals(goes_on=bint, end=Offset)
    cdef Offset mark_in_name(self, Offset start) noexcept nogil
    @cython.locals(start=Offset, dash=Offset, end=Offset)
    cdef Offset colon_in_name(self, Offset colon) noexcept nogil
    @cython.locals(at=Offset)
    cdef Offset semicolon_in_name(self, Offset semicolon) noexcept nogil
    cdef Offset words_end(self, Offset at) noexcept nogil
    @cython.locals(at=Offset)
    cdef bint starts_genus(self, Offset bracket) noexcept nogil
    cdef bint starts_tag(self, Offset at) noexcept nogil
    cdef Offset tag_end(self, Offset start) except -1 nogil
    cdef Offset wrap_end(self, Offset at) except -1 nogil
    @cython.locals(quotes=Offset)
    cdef int check_plain(self, Offset start, Offset end) except -1 nogil
    cdef Offset trimmed(self, Offset start, Offset end) noexcept nogil
