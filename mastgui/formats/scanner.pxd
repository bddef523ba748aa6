cimport cython

from engine.control cimport Control
from mastgui.formats.labels cimport LabelLexer
from mastgui.formats.lexer cimport Place

cdef double _NAN
cdef int _CHUNK
cdef Place _NAME, _SUPPORT, _QUOTE, _FIELDS

@cython.final
cdef class Scanner(LabelLexer):
    cdef Control control
    cdef Place start, room
    cdef long long[::1] spans
    cdef bint closed, named, measured
    cdef public bint numbers_are_names
    cdef readonly int[::1] parent
    cdef readonly double[::1] lengths, supports
    cdef readonly int count, comma_lengths
    cdef readonly double top_label
    cdef readonly bint several_supports

    cdef void reset(self) noexcept
    @cython.locals(marks=Place)
    cdef Place count_marks(self) noexcept nogil
    cdef int walk(self) except -1 nogil
    cdef bint is_blank_leaf(self) noexcept nogil
    cdef int step(self, int node, Place at) except -1 nogil
    cdef int add_node(self, int parent, Place at) except -1 nogil
    cdef int fail_on_size(self, Place at) except -1 nogil
    cdef void note_text(self, int node, Place field, Place start, Place stop) noexcept nogil
    cdef Place read_length(self, int node, Place colon) except -1 nogil
    @cython.locals(quote=int)
    cdef Place read_label(self, int node, Place at) except -1 nogil
    cdef void take_label(self, int node, Place start, Place end) noexcept nogil
    cdef void take_support(self, int node, Place start, Place end) noexcept nogil
    cdef Place read_comment(self, int node, Place at) except -1 nogil
    cdef bint has_support(self, int node) noexcept nogil
    @cython.locals(value=Place)
    cdef bint read_annotation(self, int node, Place start, Place end) noexcept nogil
    @cython.locals(first=Place, last=Place, node=Place, size=Place, out="unsigned char[::1]")
    cdef list texts(self, Place field)
    @cython.locals(size=Place)
    cdef Place join_texts(self, Place field, Place first, Place last, unsigned char[::1] out) noexcept nogil
    cdef bint is_escape(self, Place at, int quote, bint backslashes) noexcept nogil
