cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.pool cimport RowPool
from cutwise._engine.statistics cimport Statistics

@cython.final
cdef class Graph:
    cdef Index literal_count
    cdef vector[Coef] colours
    cdef vector[Index] starts
    cdef vector[Term] edges

    cdef void _link_all(self, RowPool pool, Bit filling) noexcept nogil
    cdef inline void _link(self, Index one, Index other, Coef label, Bit filling) noexcept nogil

@cython.final
cdef class Partition:
    cdef Graph graph
    cdef Statistics statistics
    cdef vector[Index] members
    cdef vector[Index] places
    cdef vector[Index] cells
    cdef vector[Index] sizes
    cdef vector[Index] splits
    cdef vector[Index] singles
    cdef Bits trace
    cdef vector[Index] queue
    cdef vector[Byte] queued
    cdef vector[Bits] hashes
    cdef vector[Coef] touched

    cdef int single_out(self, Index vertex) except -1 nogil
    cdef int refine_once(self) except -1 nogil
    cdef int _split(self, Index cell, Index first, Index last) except -1 nogil
    cdef inline void _move(self, Index vertex, Index place) noexcept nogil
    cdef inline int _cut(self, Index cell, Index start) except -1 nogil
    cdef inline int _enqueue_parts(self, Index cell, Index first_split) except -1 nogil
    cdef inline int _enqueue(self, Index cell) except -1 nogil
    cdef void undo(self, Index split_count, Index single_count) noexcept nogil

cdef Bit _is_binary_clause(RowPool pool, Index row) noexcept nogil
