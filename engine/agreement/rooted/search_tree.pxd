cimport cython

from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.places cimport Places
from engine.agreement.rooted.witness cimport Witnesses
from engine.trees.stack cimport TreeStack

cdef struct CSpan:
    long long best, green, red
    int best_one, best_other, green_handle, red_handle, upper, split

@cython.final
cdef class SearchTrees:
    cdef Places places
    cdef Cells cells
    cdef TreeStack trees
    cdef Witnesses witnesses
    cdef CSpan[::1] spans
    cdef long long below
    cdef int count, below_one, below_other

    cdef int plant(self, int top, int stop) except -1 nogil
    cdef int build(self, int span, int start, int stop, int beyond) except -1 nogil
    cdef inline int halve(self, int start, int stop, int beyond) noexcept nogil
    cdef int sweep(self, int root, int top) except -1 nogil
    cdef int descend(self, int span, int start) except -1 nogil
    cdef int settle(self, int leaf, int node) except -1 nogil
    cdef inline void pass_over(self, int span) noexcept nogil
    cdef inline void note_below(self, int span) noexcept nogil
    cdef inline void set_best(self, int span, long long value, int one, int other) noexcept nogil
    cdef inline void apply_red(self, int span, long long red, int handle) noexcept nogil
    cdef inline void push_down(self, int span) noexcept nogil
    @cython.locals(half=cython.int)
    cdef inline void pull_up(self, int span) noexcept nogil
    cdef int handle(self, int span) except -1 nogil
    cdef int write_back(self, int root, int top) except -1 nogil
    cdef int write_out(self, int span, int start) except -1 nogil
