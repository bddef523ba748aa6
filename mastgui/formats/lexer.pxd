cimport cython

ctypedef Py_ssize_t Place

cdef class Lexer:
    cdef const unsigned char[::1] data
    cdef Place stop
    cdef bint flat_comments, backslashes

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
    @cython.locals(standard=bint)
    cdef Place quote_end(self, Place at) noexcept nogil
    cdef Place loose_quote_end(self, Place at, bint wary) noexcept nogil
    cdef bint ends_name(self, Place quote) noexcept nogil
