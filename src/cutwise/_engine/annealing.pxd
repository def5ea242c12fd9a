cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.flipping cimport Flipper
from cutwise._engine.pool cimport RowPool
from cutwise._engine.statistics cimport Statistics

@cython.final
cdef class Annealer(Flipper):
    cdef vector[Var] movable
    cdef vector[Byte] truths
    cdef Real typical_price
    cdef Count moves
    cdef vector[Lit] flipped
    cdef vector[Index] broken

    cdef int _try_move(self, Real heat) except -1 nogil
    cdef inline Bit _is_bearable(self, Coef rise, Real heat) noexcept nogil
    cdef inline Bit _mend(self) except -1 nogil
    cdef inline Lit _best_remedy(self, Index row) noexcept nogil
    cdef inline Real _harm(self, Lit lit, Real enough) noexcept nogil
    cdef inline int _flip(self, Lit lit) except -1 nogil
    cdef inline void _assign(self, Lit lit) noexcept nogil
