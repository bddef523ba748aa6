cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.places cimport Places
from engine.agreement.rooted.search_tree cimport SearchTrees
from engine.agreement.rooted.witness cimport Witnesses
from engine.runtime.control cimport Control
from engine.trees.stack cimport TreeStack

@cython.final
cdef class Sweep:
    cdef public Control control
    cdef Places places
    cdef Cells cells
    cdef TreeStack trees
    cdef Witnesses witnesses
    cdef SearchTrees search
    cdef int[::1] search_root
    cdef public int short_path

    @cython.locals(is_long=cython.bint)
    cdef int open(self, int root) except -1 nogil
    cdef int close(self, int root) except -1 nogil
    cdef int run(self, int root, int origin, int label, long long weight) except -1 nogil
    @cython.locals(below=cython.longlong, below_handle=cython.int)
    cdef inline int walk(self, int lowest, int top) except -1 nogil
    cdef inline void prefetch(self, int node) noexcept nogil
    cdef int cross(self, int node) except -1 nogil
    cdef int grow(self) except -1 nogil
