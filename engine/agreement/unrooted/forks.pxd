cimport cython
from libc.stdint cimport int64_t

from engine.agreement.rooted.heaps cimport Heaps
from engine.agreement.unrooted.overlay cimport Overlay
from engine.matching.direct cimport Matcher

@cython.final
cdef class Forks:
    cdef Overlay overlay
    cdef Matcher matcher
    cdef Heaps rows

    cdef int fill(self) except -1 nogil
    cdef inline void match_three_ways(self, int spot) noexcept nogil
    cdef int match_many_ways(self, int spot) except -1 nogil
    cdef inline long long floor(self, int child, long long outside) noexcept nogil
    cdef int64_t build_graph(self, int spot) except -1 nogil
    cdef inline int count_shared_runs(self, int spot) noexcept nogil
    cdef inline int add_endings(self, int child, int column, long long floor) except -1 nogil
    cdef inline int add_gain(self, int row, int column, long long gain) except -1 nogil
    cdef int find_outside(self, int spot) except -1 nogil
    cdef inline int heap_rows(self, int first_key, int key_stop) except -1 nogil
    cdef inline void mark_rows(self, int child, int mark) noexcept nogil
    cdef inline void take_from_children(self, int spot) noexcept nogil
    cdef inline void spread_down(self, int spot) noexcept nogil
    cdef inline void spread_up(self, int spot) noexcept nogil
