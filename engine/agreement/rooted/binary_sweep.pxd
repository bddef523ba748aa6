cimport cython

from engine.runtime cimport prefetching
from engine.agreement.rooted.cells cimport Cells
from engine.agreement.rooted.places cimport Places
from engine.agreement.rooted.sweep cimport Sweep
from engine.agreement.rooted.tables cimport SideTables
from engine.agreement.rooted.witness cimport Witnesses
from engine.trees.stack cimport TreeStack

cdef struct CArrival:
    long long edge, best
    int edge_handle, best_handle, top, hook

@cython.final
cdef class BinarySweep:
    cdef Sweep sweep
    cdef Places places
    cdef Cells cells
    cdef TreeStack trees
    cdef Witnesses witnesses
    cdef SideTables tables
    cdef int row, waiting
    cdef CArrival[::1] arrivals

    @cython.locals(node=cython.int, paths=cython.int)
    cdef int run(self, int first_row, int root) except -1 nogil
    cdef int grow(self) except -1 nogil
    cdef inline void prefetch(self, int node) noexcept nogil
    @cython.locals(
        inner=cython.int, arrives=cython.int, is_listed=cython.int, unlabelled=cython.int,
        gains=cython.int, node=cython.int, row=cython.int, waiting=cython.int, written=cython.int,
        handle=cython.int, red_handle=cython.int, below_handle=cython.int, at=cython.Py_ssize_t,
        below=cython.longlong, best=cython.longlong, red=cython.longlong, edge=cython.longlong,
        child=cython.longlong, value=cython.longlong, crossing=cython.longlong,
        white=cython.longlong, matched=cython.longlong,
    )
    cdef inline void walk(self, int lowest, int top) noexcept nogil
    @cython.locals(red=cython.longlong, handle=cython.int)
    cdef int search(self, int node, int top, int root) except -1 nogil
    cdef inline void send_up(self, int top, long long edge, int handle) noexcept nogil

cdef int _if(int choice, int one, int other) noexcept nogil
