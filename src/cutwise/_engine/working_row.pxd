cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.trail cimport Trail

@cython.final
cdef class WorkingRow:
    cdef Trail trail
    cdef vector[Term] terms
    cdef Index size
    cdef Huge degree
    cdef Coef largest
    cdef Bit has_units
    cdef vector[Index] places
    cdef Bit indexed
    cdef Huge free
    cdef Bit free_known
    cdef Level level
    cdef Huge level_sum
    cdef Coef level_peak
    cdef Bit taping
    cdef vector[Step] tape
    cdef Bit traced
    cdef object listener

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef int begin(self, Huge degree, ProofId row_id) except -1 nogil
    cdef void push(self, Lit lit, Coef coef) noexcept nogil
    cdef int merge(self, Lit lit, Coef coef) except -1 nogil
    cdef int load(self, HeaderAt header) except -1 nogil
    cdef int copy(self, WorkingRow other) except -1 nogil
    cdef ProofId commit(self, ProofLog proof) except -9 nogil
    cdef int weaken(self, Index place, Coef amount) except -1 nogil
    cdef inline int _weaken(self, Index place, Coef amount) except -1 nogil
    cdef int weaken_remainders(self, Coef divisor, Bit whole, Lit spared) except -1 nogil
    cdef int drop_units(self) except -1 nogil
    cdef int drop_irrelevant(self, Index place) except -1 nogil
    cdef int saturate(self) except -1 nogil
    cdef int multiply(self, Coef factor) except -1 nogil
    cdef int divide(self, Coef divisor) except -1 nogil
    cdef int round_mixed(self, Coef divisor) except -1 nogil
    cdef int add(self, WorkingRow other, Coef factor, Bit saturating) except -1 nogil
    cdef Huge slack(self) noexcept nogil
    cdef Coef coefficient(self, Lit lit) noexcept nogil
    cdef Index place_of(self, Lit lit) noexcept nogil
    cdef void tally(self, Level level) noexcept nogil
    cdef void forget_tallies(self) noexcept nogil
    cdef int index(self) except -1 nogil
    cdef void compact(self) noexcept nogil
    cdef void arrange(self) noexcept nogil
    cdef inline void _unindex(self) noexcept nogil
    cdef inline void _merge(self, Lit lit, Coef coef) noexcept nogil
    cdef inline Bit _cap(self, Index place) noexcept nogil
    cdef inline void _count(self, Lit lit, Coef change, Coef coef) noexcept nogil
    cdef inline int _note(self, Choice operation, Lit lit, Coef amount) except -1 nogil
    cdef int announce(self, Choice event, Lit lit, Coef amount) except -1 nogil
    cdef inline int _splice(self, WorkingRow other) except -1 nogil
