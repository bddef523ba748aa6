cimport cython

from engine.runtime.control cimport Control
from mastgui.formats.newick.labels cimport LabelLexer
from mastgui.formats.newick.lexer cimport Offset

cdef double _NAN
cdef int _CHUNK
cdef Offset _NAME, _SUPPORT, _QUOTE, _FIELDS

@cython.final
cdef class Scanner(LabelLexer):
    cdef Control control
    cdef Offset start, room
    cdef long long[::1] spans
    cdef bint closed, named, measured
    cdef public bint numbers_are_names
    cdef readonly int[::1] parent
    cdef readonly double[::1] lengths, supports
    cdef readonly int count, comma_lengths
    cdef readonly double top_label
    cdef readonly bint several_supports

    cdef void reset(self) noexcept
    @cython.locals(marks=Offset)
    cdef Offset count_marks(self) noexcept nogil
    cdef int walk(self) except -1 nogil
    cdef bint is_blank_leaf(self) noexcept nogil
    cdef int step(self, int node, Offset at) except -1 nogil
    cdef int add_node(self, int parent, Offset at) except -1 nogil
    cdef int fail_on_size(self, Offset at) except -1 nogil
    cdef void note_text(self, int node, Offset field, Offset start, Offset stop) noexcept nogil
    cdef Offset read_length(self, int node, Offset colon) except -1 nogil
    @cython.locals(quote=int)
    cdef Offset read_label(self, int node, Offset at) except -1 nogil
    cdef void take_label(self, int node, Offset start, Offset end) noexcept nogil
    cdef void take_support(self, int node, Offset start, Offset end) noexcept nogil
    cdef Offset read_comment(self, int node, Offset at) except -1 nogil
    cdef bint has_support(self, int node) noexcept nogil
    @cython.locals(value=Offset)
    cdef bint read_annotation(self, int node, Offset start, Offset end) noexcept nogil
    @cython.locals(first=Offset, last=Offset, node=Offset, size=Offset, out="unsigned char[::1]")
    cdef list texts(self, Offset field)
    @cython.locals(size=Offset)
    cdef Offset join_texts(self, Offset field, Offset first, Offset last, unsigned char[::1] out) noexcept nogil
    cdef bint is_escape(self, Offset at, int quote, bint backslashes) noexcept nogil
