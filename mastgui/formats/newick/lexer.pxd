cimport cython

ctypedef Py_ssize_t Offset

cdef class Lexer:
    cdef const unsigned char[::1] data
    cdef Offset stop
    cdef bint flat_comments, backslashes

    cdef int fail(self, Offset at, const char* cause) except -1 nogil
    @cython.final
    cdef inline int peek(self, Offset at) noexcept nogil
    @cython.final
    cdef inline bint is_digit(self, Offset at) noexcept nogil
    @cython.locals(byte=int, index=Offset)
    cdef bint has_word(self, Offset at, const char* word) noexcept nogil
    cdef Offset skip_blanks(self, Offset at) noexcept nogil
    cdef Offset line_end(self, Offset at) noexcept nogil
    cdef bint starts_tree_command(self, Offset at) noexcept nogil
    @cython.locals(depth=Offset, first_end=Offset, end=Offset)
    cdef Offset comment_end(self, Offset at) noexcept nogil
    @cython.locals(depth=Offset)
    cdef Offset annotation_end(self, Offset at) noexcept nogil
    cdef bint starts_anew(self, Offset at) noexcept nogil
    cdef Offset standard_quote_end(self, Offset at) noexcept nogil
    @cython.locals(standard=bint)
    cdef Offset quote_end(self, Offset at) noexcept nogil
    cdef Offset loose_quote_end(self, Offset at, bint wary) noexcept nogil
    cdef bint ends_name(self, Offset quote) noexcept nogil
