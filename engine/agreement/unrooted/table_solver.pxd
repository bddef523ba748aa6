cimport cython

from engine.agreement.rooted.pair cimport TreePair
from engine.agreement.unrooted.forks cimport Forks
from engine.agreement.unrooted.overlay cimport CEntry, Overlay
from engine.agreement.unrooted.untouched cimport Untouched
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

@cython.final
cdef class TableSolver:
    cdef readonly Control control
    cdef readonly TreePair pair
    cdef TreeStack first, second
    cdef Overlay overlay
    cdef Forks forks
    cdef Untouched untouched
    cdef int top, reached
    cdef public double done
    cdef double step
    cdef readonly int[::1] table_start, first_copy, next_copy

    cpdef set_control(self, Control control)
    cpdef solve(self, double work)
    cdef int list_copies(self) except -1 nogil
    cdef int fill_tables(self, int top, int stop) except -1 nogil
    cdef int finish_above(self, int node, int top) except -1 nogil
    cdef int push_leaf(self, int label) except -1 nogil
    @cython.locals(lopsided=cython.bint)
    cdef int combine(self, int node) except -1 nogil
    @cython.locals(weight=cython.longlong)
    cdef int best_entry(self) noexcept nogil
    cpdef open_large(self, TableSolver owner, int top, int rank)
    cpdef solve_run(self, TableSolver owner, int start, int stop, int rank)
    @cython.locals(unread=cython.int)
    cpdef take_run(self, CEntry[::1] tables, int stop)
    cdef int push_delivered(self, CEntry[::1] tables, int start) except -1 nogil
    cdef hand_over(self)
