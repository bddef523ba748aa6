cimport cython

from engine.runtime.control cimport Control
from mastgui.formats.newick.lexer cimport Lexer, Offset

cdef int _TREE, _CUT_OFF, _TEXT, _OPEN_COMMENT

@cython.final
cdef class Splitter(Lexer):
    cdef bint nexus, one_a_line
    cdef Control control
    cdef long long[::1] rows
    cdef Offset count, limit

    cdef Offset emit(self, int kind, Offset head, Offset body, Offset stop) except -1 nogil
    cdef Offset skip_filler(self, Offset at) except -1 nogil
    cdef int split_newick(self, Offset head) except -1 nogil
    cdef Offset take_text(self, Offset at) except -1 nogil
    @cython.locals(before=Offset, remark=bint)
    cdef Offset tree_on_line(self, Offset start) noexcept nogil
    cdef bint follows_semicolon(self, Offset at) noexcept nogil
    @cython.locals(at=Offset)
    cdef bint is_tree_name(self, Offset start, Offset body) noexcept nogil
    cdef Offset first_bracket(self, Offset at) noexcept nogil
    @cython.locals(depth=Offset, last=int, comma=bint, nested=bint)
    cdef bint reads_as_tree(self, Offset at, bint must_end) noexcept nogil
    @cython.locals(depth=Offset, line_depth=Offset, level=Offset, restart=Offset, last=int, sound=bint, one_line=bint, fresh=bint)
    cdef Offset take_tree(self, Offset head, Offset body) except -1 nogil
    cdef Offset tree_comment_end(self, Offset at) noexcept nogil
    cdef bint resumes_chain(self, Offset at) noexcept nogil
    cdef bint ends_statement(self, Offset semicolon) noexcept nogil
    cdef bint breaks_tree(self, Offset at, Offset depth, bint sound) noexcept nogil
    @cython.locals(word=Offset)
    cdef int split_nexus(self, Offset at) except -1 nogil
    cdef Offset take_tree_command(self, Offset head) except -1 nogil
    cdef Offset command_end(self, Offset at, bint is_tree) except -1 nogil
    cdef Offset word_quote_end(self, Offset at) noexcept nogil

@cython.locals(splitter=Splitter)
cpdef split(data, Offset start, bint nexus, Control control)
