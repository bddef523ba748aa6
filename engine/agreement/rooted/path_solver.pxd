cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.binary_sweep cimport BinarySweep
from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.pair cimport TreePair
from engine.agreement.rooted.partition cimport Partition
from engine.agreement.rooted.places cimport Places
from engine.agreement.rooted.sweep cimport Sweep
from engine.agreement.rooted.tables cimport SideTables
from engine.agreement.rooted.witness cimport Witnesses
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

cdef struct COpenPath:
    int top, root, node, side_tree, group, sides, rows, members, groups, heaps, spans

@cython.final
cdef class PathSolver:
    cdef readonly Control control
    cdef readonly TreePair pair
    cdef TreeStack first, second
    cdef Partition partition
    cdef SideTables tables, delivered
    cdef readonly Cells cells
    cdef readonly Witnesses witnesses
    cdef Places places
    cdef readonly Sweep sweep
    cdef BinarySweep binary_sweep
    cdef int depth, unread, first_group
    cdef public double done
    cdef double step
    cdef COpenPath[::1] paths

    cpdef set_control(self, Control control)
    cpdef double total_work(self) noexcept nogil
    cdef inline int work(self, int node) noexcept nogil
    cdef int solve_path(self, int top, int root) except -1 nogil
    cdef inline int open_path(self, int top, int root) except -1 nogil
    cdef int advance(self, int stop) except -1 nogil
    cdef inline int close_path(self) except -1 nogil
    @cython.locals(weight=cython.longlong)
    cdef inline int take_in(self, COpenPath path, int node, int sides) except -1 nogil
    cdef inline int list_namesakes(self, int group) except -1 nogil
    cdef inline int list_side(self, int top, int group, int side) except -1 nogil
    cdef inline int list_leaf(self, int leaf, int group, int side) except -1 nogil
    cdef inline void prefetch(self, int later, int sooner) noexcept nogil
    cdef int list_side_tree(self, PathSolver owner, int top, int group, int side) except -1 nogil
    cdef inline int list_cherry(
        self, PathSolver owner, int top, int group, int side
    ) except -1 nogil
    cdef inline int push_restriction(self, PathSolver owner, int group) except -1 nogil
    cdef int list_table(self, int root, int side) except -1 nogil
    cpdef open_large(self, PathSolver owner, int top, int rank)
    cpdef SideTables solve_run(self, PathSolver owner, int start, int stop, int rank)
    cpdef take_run(self, SideTables tables, int stop)
    cdef int list_delivered(self, int top, int side) except -1 nogil
    cpdef SideTables close_large(self)
