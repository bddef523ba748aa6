cimport cython

from engine.runtime.control cimport Control
from engine.matching.decomposition cimport Decomposition
from engine.matching.graph cimport Graph
from engine.matching.pruning cimport Pruner
from engine.matching.scaling cimport Scaling
from engine.matching.shortest_paths cimport ShortestPaths
from engine.matching.sorting cimport RadixSorter

@cython.final
cdef class Unbalanced:
    cdef readonly long long split_count, pruned_count
    cdef int statement, room, chosen_count
    cdef Scaling scaling
    cdef Decomposition decomposition
    cdef ShortestPaths paths
    cdef Pruner pruner
    cdef RadixSorter sorter
    cdef Graph turned, by_column, block
    cdef int[::1] chosen
    cdef long long[::1] load

    cdef int solve(self, Graph graph, int statement, Control control) except -1 nogil
    cdef int solve_wide(self, Graph graph, Control control) except -1 nogil
    cdef int solve_whole(self, Graph graph, Control control) except -1 nogil
    cdef int solve_in_blocks(self, Graph graph, Control control) except -1 nogil
    cdef int sort_columns(self, Graph graph, Control control) except -1 nogil
    cdef int grow(self, int columns) except -1 nogil
    cdef void keep_matched(self) noexcept nogil
    cdef int gather_block(self, int rows, Control control) except -1 nogil
    cdef void copy_back(self, Graph graph) noexcept nogil
