cimport cython

from engine.control cimport Control
from mastgui.formats.lexer cimport Lexer, Place

cdef int _TREE, _CUT_OFF, _TEXT, _OPEN_COMMENT

@cython.final
cdef class Splitter(Lexer):
    cdef bint nexus, one_a_line
    cdef Control control
    cdef long long[::1] rows
    cdef Place count, limit

    cdef Place emit(self, int kind, Place head, Place body, Place stop) except -1 nogil
    cdef Place skip_filler(self, Place at) except -1 nogil
    cdef int split_newick(self, Place head) except -1 nogil
    cdef Place take_text(self, Place at) except -1 nogil
    @cython.locals(before=Place)
    cdef Place tree_on_line(self, Place start) noexcept nogil
    @cython.locals(at=Place)
    cdef bint is_tree_name(self, Place start, Place body) noexcept nogil
    cdef Place first_bracket(self, Place at) noexcept nogil
    @cython.locals(depth=Place, last=int, comma=bint, nested=bint)
    cdef bint reads_as_tree(self, Place at, bint must_end) noexcept nogil
    @cython.locals(depth=Place, line_depth=Place, level=Place, restart=Place, last=int, sound=bint, one_line=bint, fresh=bint)
    cdef Place take_tree(self, Place head, Place body) except -1 nogil
    cdef Place tree_comment_end(self, Place at) noexcept nogil
    cdef bint resumes_chain(self, Place at) noexcept nogil
    cdef bint ends_statement(self, Place semicolon) noexcept nogil
    cdef bint breaks_tree(self, Place at, Place depth, bint sound) noexcept nogil
    @cython.locals(word=Place)
    cdef int split_nexus(self, Place at) except -1 nogil
    cdef Place take_tree_command(self, Place head) except -1 nogil
    cdef Place command_end(self, Place at, bint is_tree) except -1 nogil
    cdef Place word_quote_end(self, Place at) noexcept nogil

@cython.locals(splitter=Splitter)
cpdef split(data, Place start, bint nexus, Control control)
