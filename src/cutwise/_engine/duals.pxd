cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.engine cimport Engine
from cutwise._engine.pool cimport RowPool
from cutwise._engine.simplification cimport weaken_non_implying
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Combiner:
    cdef Engine engine
    cdef RowPool pool
    cdef WorkingRow total
    cdef WorkingRow addend

    cdef int _narrow(self) except -1 nogil
    cdef inline Index _count_propagated(self) noexcept nogil
