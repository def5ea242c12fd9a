cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.engine cimport Engine
from cutwise._engine.pool cimport RowPool

@cython.final
cdef class Surroundings:
    cdef RowPool pool
    cdef vector[vector[Index]] rows_of
    cdef vector[Lit] savings
    cdef vector[Byte] values
    cdef vector[Byte] kept
    cdef vector[Byte] visited
    cdef vector[Index] frontier
    cdef Bits state

    cdef inline Var _starting_variable(self) noexcept nogil
    cdef inline Bit _free(self, Var var) except -1 nogil
    cdef inline void _free_at_random(self, Real part) noexcept nogil
    cdef inline Index _random(self, Bits count) noexcept nogil
