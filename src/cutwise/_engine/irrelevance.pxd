cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Irrelevance:
    cdef ProofLog proof
    cdef Statistics statistics
    cdef vector[Coef] moduli
    cdef vector[Bits] sums
    cdef vector[Byte] cleared

    cdef int remove(self, WorkingRow row, Lit pivot) except -1 nogil
    cdef Index count_relevant(self, WorkingRow row) except -9 nogil
    cdef int _clear_by_sums(self, WorkingRow row, Coef width, Bit modular) except -1 nogil
    cdef inline Bit _reaches(self, Coef top, Coef count, Coef width, Bit modular) noexcept nogil
    cdef Bit _any(self, Coef low, Coef high) noexcept nogil
    cdef void _add_shifted(self, Coef shift, Coef width, Bit modular) noexcept nogil

cdef Bit _weakening_is_tighter(WorkingRow row, Index first) noexcept nogil
