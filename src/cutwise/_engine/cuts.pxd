cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.engine cimport Engine
from cutwise._engine.pool cimport RowPool
from cutwise._engine.simplification cimport divide_by_gcd
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class CutMaker:
    cdef Engine engine
    cdef RowPool pool
    cdef WorkingRow row
    cdef Reals point
    cdef vector[Real] values
    cdef vector[Coef] remainders
    cdef vector[Real] quotients
    cdef vector[Byte] lowered
    cdef vector[Ranked] fractional
    cdef Index longest

    cdef int _prepare(self) except -1 nogil
    cdef inline int _split(self, Coef divisor) except -1 nogil
    cdef Real _search(self, Coef divisor) except -9 nogil
    cdef Real _depth(self, Coef divisor, Bit mixed) noexcept nogil
    cdef Real _finish(self, Coef divisor) except -9 nogil
    cdef inline int _round(self, Coef divisor, Bit mixed) except -1 nogil
