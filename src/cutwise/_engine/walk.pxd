cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.flipping cimport Flipper, IndexSet
from cutwise._engine.pool cimport RowPool
from cutwise._engine.statistics cimport Statistics

@cython.final
cdef class Walk(Flipper):
    cdef vector[Real] weights
    cdef vector[Real] increments
    cdef IndexSet violated
    cdef vector[Byte] values
    cdef vector[Real] scores
    cdef Real least_price
    cdef Count steps
    cdef Index follow_ups

    cdef int _step(self, Coef limit) except -1 nogil
    cdef Var _repair_at_random(self) noexcept nogil
    cdef Var _best_saving(self) noexcept nogil
    cdef inline Bit _beats(self, Var var, Real gain, Var rival, Real rival_gain) noexcept nogil
    cdef inline int _shed_for_free(self) except -1 nogil
    cdef int _flip(self, Var var) except -1 nogil
    cdef int _shift(self, Index row, Coef change) except -1 nogil
    cdef inline void _credit(self, Index row, Real weight) noexcept nogil
    cdef inline int _pay(self, Var var) except -1 nogil
    cdef inline Bit _is_true(self, Lit lit) noexcept nogil

cdef Coef _relief(Coef slack, Coef step) noexcept nogil
