cimport cython

from engine.runtime.control cimport Control
from mastgui.formats.newick.labels cimport LabelLexer
from mastgui.formats.newick.lexer cimport Offset

cdef double _NAN
cdef int _CHUNK
cdef Offset _NAME, _SUPPORT, _QUOTE, _FIELDS
cdef int _LABEL, _BRACKET, _AFTER_LENGTH, _FIRST_KEY

@cython.final
cdef class Scanner(LabelLexer):
    cdef Control control
    cdef Offset start, room, doubled_at
    cdef long long[::1] spans
    cdef bint closed, named
    cdef double top_label
    cdef int measured, doubled_leaves, full_labels
    cdef public int wanted
    cdef public bint numbers_are_names
    cdef readonly int[::1] parent
    cdef readonly double[::1] lengths, supports
    cdef readonly int count, comma_lengths, sources, annotated, quoted_labels, dotted_labels
    cdef readonly bint several_supports, quotes, dates, quartets

    cdef void reset(self) noexcept
    @cython.locals(marks=Offset)
    cdef Offset count_marks(self) noexcept nogil
    cdef int walk(self) except -1 nogil
    @cython.locals(leaves=int, node=int)
    cdef bint doubles_all(self) noexcept nogil
    cdef bint is_leaf(self, int node) noexcept nogil
    cdef bint is_blank_leaf(self) noexcept nogil
    cdef int step(self, int node, Offset at) except -1 nogil
    cdef int add_node(self, int parent, Offset at) except -1 nogil
    cdef int fail_on_size(self, Offset at) except -1 nogil
    cdef void note_text(self, int node, Offset field, Offset start, Offset stop) noexcept nogil
    cdef Offset read_length(self, int node, Offset colon) except -1 nogil
    @cython.locals(quote=int)
    cdef Offset read_label(self, int node, Offset at) except -1 nogil
    cdef void take_label(self, int node, Offset start, Offset end) noexcept nogil
    cdef void note_number(self, int node, Offset start) noexcept nogil
    cdef bint has_glued_support(self, Offset start, Offset end) noexcept nogil
    cdef bint is_unique_tag(self, Offset at, Offset end) noexcept nogil
    cdef void take_support(self, int node, int source, Offset start, Offset end) noexcept nogil
    @cython.locals(first=Offset)
    cdef Offset read_comment(self, int node, Offset at) except -1 nogil
    cdef bint read_annotation(self, int node, Offset start, Offset end) noexcept nogil
    @cython.locals(value=Offset)
    cdef void read_pair(self, int node, Offset key, Offset equals) noexcept nogil
    @cython.locals(node=int, size=Offset, out="unsigned char[::1]", ends="int[::1]")
    cpdef packed_names(self)
    @cython.locals(node=int, at=Offset, found="long long[::1]")
    cpdef annotation_spans(self)
    @cython.locals(first=int, last=int, node=int, size=Offset, out="unsigned char[::1]")
    cdef list texts(self, Offset field)
    @cython.locals(size=Offset, node=int)
    cdef Offset text_room(self, Offset field, int first, int last) noexcept nogil
    @cython.locals(empty=bint)
    cdef Offset text_end(self, int node, Offset field) noexcept nogil
    @cython.locals(at=Offset, end=Offset, quote=int, byte=int)
    cdef Offset copy_text(self, int node, Offset field, unsigned char[::1] out, Offset size) noexcept nogil
    cdef bint is_escape(self, Offset at, int quote, bint backslashes) noexcept nogil
