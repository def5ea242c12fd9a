cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.given cimport GivenRows

@cython.final
cdef class Subsumption:
    cdef GivenRows given
    cdef Index next
    cdef vector[Bits] signatures
    cdef vector[Index] marks
    cdef vector[Coef] shared
    cdef vector[Index] touched

    cdef int _use_clause(self, HeaderAt header) except -1 nogil
    cdef inline Index _count_marked(self, HeaderAt header) noexcept nogil
    cdef int _use_row(self, HeaderAt header) except -1 nogil
    cdef inline int _remove(self, Index index) except -1 nogil

cdef Bits _signature(Lit lit) noexcept nogil
