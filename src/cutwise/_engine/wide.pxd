cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class WideRows:
    cdef Trail trail
    cdef ProofLog proof
    cdef vector[Huge] slack
    cdef vector[Coef] digits

    cdef Bit examine(self, HeaderAt header, Row row) except -1 nogil
    cdef int narrow_into(self, WorkingRow target, HeaderAt header, Lit pivot) except -1 nogil
    cdef int _measure_slack(self, HeaderAt header, Lit assumed_false) except -1 nogil
    cdef inline Bit _exceeds_slack(self, Longs limbs) noexcept nogil
    cdef ProofId _log_narrowing(self, HeaderAt header, Lit pivot, Index shift) except -9 nogil
    cdef int _log_digits(self, Index width) except -1 nogil

cdef Coef _limb_base() noexcept nogil
cdef Longs _limbs(HeaderAt header, Count place) noexcept nogil
cdef Index _bit_length(Longs limbs, Index width) noexcept nogil
cdef Coef _shifted(Longs limbs, Index width, Index shift) noexcept nogil
cdef Bit _has_low_bits(Longs limbs, Index shift) noexcept nogil
