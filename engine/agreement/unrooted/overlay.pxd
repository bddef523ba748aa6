cimport cython

from engine.agreement.rooted.merging cimport MergeSorter
from engine.agreement.unrooted.leaps cimport Leaps
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

cdef long long LONG_RUNS

cdef struct CEntry:
    long long down, up, at_node, at_edge
    int node, parent, spot, following

cdef struct CSpot:
    long long down, up, at_node, at_edge, run_down, run_up, run_both, run_edge, outside
    int node, parent, first_child, sibling, children, ending, first_key, key_stop

@cython.final
cdef class Overlay:
    cdef Control control
    cdef TreeStack second
    cdef MergeSorter sorter
    cdef Leaps leaps
    cdef int entry_count, count, ordered
    cdef long long steps
    cdef CEntry[::1] entries
    cdef CSpot[::1] spots
    cdef int[::1] order

    cdef int reserve_entries(self, int size) except -1 nogil
    @cython.locals(node=cython.longlong)
    cdef int span(self, int start) except -1 nogil
    cdef void link(self, int size) noexcept nogil
    cdef inline int fork(self, int entry, int later) noexcept nogil
    cdef inline int climb_to(self, int lowest, int fork) noexcept nogil
    cdef inline int add_spot(self, int node, int parent) noexcept nogil
    cdef inline void finish(self, int spot) noexcept nogil
    cdef int lay(self, int start) except -1 nogil
    cdef inline int rise(self, int entry) except -1 nogil
    cdef inline int run(self, int entry) except -1 nogil
    cdef inline void end_run(self, int spot, int entry) noexcept nogil
    cdef int leap_from(self, int first) except -1 nogil
    cdef inline void add_run(self, int spot, int entry) noexcept nogil
    cdef inline void add_runs(
        self, int spot, long long down, long long up, long long both, long long edge
    ) noexcept nogil
    cdef int store(self, int start) except -1 nogil
    cdef int grow(self, int entries, int spots) except -1 nogil
    cdef void store_spot(self, int spot, int entry) noexcept nogil
