cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.pool cimport RowPool
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.walk cimport IndexSet

@cython.final
cdef class Annealer:
    cdef RowPool pool
    cdef Statistics statistics
    cdef vector[vector[Charge]] occurrences
    cdef vector[Coef] prices
    cdef vector[Var] movable
    cdef vector[Byte] truths
    cdef vector[Coef] slacks
    cdef IndexSet paying
    cdef Coef cost
    cdef Real typical_price
    cdef Count moves
    cdef vector[Count] flipped_at
    cdef vector[Lit] flipped
    cdef vector[Index] broken
    cdef Bits state

    cdef int _try_move(self, Real heat) except -1 nogil
    cdef inline Bit _is_bearable(self, Coef rise, Real heat) noexcept nogil
    cdef inline Bit _mend(self) except -1 nogil
    cdef inline Lit _best_remedy(self, Index row) noexcept nogil
    cdef inline Real _harm(self, Lit lit, Real enough) noexcept nogil
    cdef inline int _flip(self, Lit lit) except -1 nogil
    cdef inline void _assign(self, Lit lit) noexcept nogil
    cdef inline Index _random(self, Bits count) noexcept nogil
