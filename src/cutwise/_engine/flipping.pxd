cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.pool cimport RowPool
from cutwise._engine.statistics cimport Statistics

@cython.final
cdef class IndexSet:
    cdef vector[Index] members
    cdef vector[Index] places

    cdef int reset(self, Index capacity) except -1 nogil
    cdef int put(self, Index item, Bit present) except -1 nogil

cdef class Flipper:
    cdef RowPool pool
    cdef Statistics statistics
    cdef vector[vector[Charge]] occurrences
    cdef vector[Coef] prices
    cdef vector[Coef] slacks
    cdef IndexSet paying
    cdef Coef cost
    cdef vector[Count] flipped_at
    cdef Bits state

    cdef Index random(self, Bits count) noexcept nogil
