cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.big_m cimport BigM
from cutwise._engine.given cimport GivenRows
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Tightening:
    cdef GivenRows given
    cdef WorkingRow row
    cdef BigM big_m
    cdef Index next
    cdef vector[Lit] clause

    cdef Bit _tighten(self) except -1 nogil
    cdef inline Index _count_needed(self, Index first, Index step, Index tail) noexcept nogil
    cdef inline int _split(self, Index head) except -1 nogil
    cdef inline int _count_tail(self, Index head, Coef divisor) except -1 nogil
    cdef inline Bit _divide_tail(self, Index head) except -1 nogil
