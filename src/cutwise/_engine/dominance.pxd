cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.given cimport GivenRows
from cutwise._engine.trail cimport Trail

@cython.final
cdef class Dominance:
    cdef GivenRows given
    cdef Trail trail
    cdef Lit next
    cdef vector[Coef] costs
    cdef vector[Byte] frozen
    cdef vector[Coef] missing
    cdef vector[Index] wanted
    cdef vector[Lit] unwanted
    cdef vector[Lit] marks

    cdef inline void _freeze_wide_rows(self) noexcept nogil
    cdef inline Bit _is_free(self, Lit lit) noexcept nogil
    cdef Bit _yields(self, Lit lit) noexcept nogil
    cdef inline Bit _covers(self, Lit other, Lit lit) noexcept nogil
    cdef inline int _fix(self, Lit lit) except -1 nogil
    cdef inline int _close(self, HeaderAt header) except -1 nogil
