cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.partition cimport Partition
from engine.agreement.rooted.places cimport Places
from engine.agreement.rooted.sweep cimport Sweep
from engine.agreement.rooted.tables cimport SideTables
from engine.agreement.rooted.witness cimport Witnesses
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

@cython.final
cdef class PathSolver:
    cdef Control control
    cdef TreeStack first, second
    cdef Partition partition
    cdef SideTables tables
    cdef readonly Cells cells
    cdef readonly Witnesses witnesses
    cdef Places places
    cdef readonly Sweep sweep
    cdef double done, step

    cpdef set_control(self, Control control)
    cpdef tuple solve(
        self, const int[::1] parent, const int[::1] label, const int[::1] parent2,
        const int[::1] label2, const long long[::1] weights,
    )
    cdef void plan_progress(self) noexcept nogil
    cdef inline int work(self, int node) noexcept nogil
    cdef int solve_path(self, int top, int root) except -1 nogil
    cdef inline void prefetch(self, int later, int sooner) noexcept nogil
    cdef inline int first_member(self, int node) noexcept nogil
    @cython.locals(weight=cython.longlong)
    cdef int take_in(self, int node, int root) except -1 nogil
    cdef int list_namesakes(self, int node) except -1 nogil
    cdef int list_leaf(self, int leaf, int side) except -1 nogil
    cdef int list_side_tree(self, int top, int side) except -1 nogil
