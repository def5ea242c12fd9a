cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.partition cimport Graph, Partition
from cutwise._engine.statistics cimport Statistics

@cython.final
cdef class Automorphisms:
    cdef Graph graph
    cdef Statistics statistics
    cdef Partition left
    cdef Partition right
    cdef vector[Index] split_counts
    cdef vector[Index] single_counts
    cdef vector[Index] images
    cdef vector[Index] sources
    cdef vector[Index] moved
    cdef Index singles_read
    cdef vector[Term] labels

    cdef Bit _complete(self, Count end) except -1 nogil
    cdef Bit _pair(self, Index vertex, Index image) except -1 nogil
    cdef inline Bit _is_decided(self, Index vertex) noexcept nogil
    cdef Bit _close_cycle(self, Index vertex) except -1 nogil
    cdef Bit _decide_near(self, Index stray) except -1 nogil
    cdef Index _steady_neighbour(self, Index vertex) noexcept nogil
    cdef Index _stray_neighbour(self, Index vertex) noexcept nogil
    cdef Bit _is_automorphism(self) noexcept nogil
