cimport cython

from engine.control cimport Control
from engine.matching.graph cimport Graph
from engine.matching.shortest_paths cimport ShortestPaths

@cython.final
cdef class Recovery:
    cdef ShortestPaths paths

    @cython.locals(gain=cython.longlong)
    cdef int add_column(self, Graph graph, int column, Control control) except -1 nogil
    cdef int add_row_and_column(self, Graph graph, int row, int column, Control control) except -1 nogil
