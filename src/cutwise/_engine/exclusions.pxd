cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.given cimport GivenRows

@cython.final
cdef class Exclusions:
    cdef GivenRows given
    cdef Index longest
    cdef vector[Index] starts
    cdef vector[Lit] neighbours
    cdef vector[Lit] seen

    cdef Bit includes(self, Index index) noexcept nogil
    cdef void _choose_longest(self, Count edge_limit) noexcept nogil
    cdef inline int _join(self, Lit lit, HeaderAt header) except -1 nogil
