cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.exclusions cimport Exclusions
from cutwise._engine.given cimport GivenRows

@cython.final
cdef class Cliques:
    cdef GivenRows given
    cdef Exclusions graph
    cdef Index smallest
    cdef Index next
    cdef vector[Byte] tried
    cdef vector[Byte] covered
    cdef vector[Byte] placed
    cdef vector[Count] marks
    cdef Count stamp
    cdef vector[Lit] clique
    cdef vector[Lit] candidates
    cdef vector[Coef] ranking
    cdef vector[Lit] members
    cdef vector[Index] ends
    cdef Index recovered

    cdef int _extend(self, Index index) except -1 nogil
    cdef int _start_from(self, Lit seed, Count end) except -1 nogil
    cdef int _rank_neighbours(self, Lit seed) except -1 nogil
    cdef inline void _mark_neighbours(self, Lit lit) noexcept nogil
    cdef inline int _admit(self, Lit lit) except -1 nogil
    cdef inline int _complete(self) except -1 nogil
    cdef Count _visit_edges(self, Bit covering) noexcept nogil
    cdef inline int _keep(self) except -1 nogil
