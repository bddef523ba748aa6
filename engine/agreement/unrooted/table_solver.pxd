cimport cython

from engine.agreement.rooted.pair cimport TreePair
from engine.agreement.unrooted.forks cimport Forks
from engine.agreement.unrooted.overlay cimport Overlay
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

@cython.final
cdef class TableSolver:
    cdef Control control
    cdef TreeStack first, second
    cdef TreePair pair
    cdef Overlay overlay
    cdef Forks forks
    cdef int[::1] table_start, first_copy, next_copy

    cpdef set_control(self, Control control)
    cpdef tuple solve(
        self, const int[::1] parent, const int[::1] label, const int[::1] parent2,
        const int[::1] label2, const long long[::1] weights, double work,
    )
    cdef int list_copies(self) except -1 nogil
    cdef int fill_tables(self, double work) except -1 nogil
    cdef int push_leaf(self, int label) except -1 nogil
    cdef int combine(self, int start) except -1 nogil
    @cython.locals(weight=cython.longlong)
    cdef int best_entry(self) noexcept nogil
