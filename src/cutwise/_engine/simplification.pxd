cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Simplifier:
    cdef Trail trail
    cdef Store store
    cdef Statistics statistics
    cdef WorkingRow helper
    cdef Bit strengthened

    cdef int apply(self, Choices steps, WorkingRow row, Lit pivot) except -1 nogil
    cdef int self_subsume(self, WorkingRow row) except -1 nogil
    cdef Bit _load_subsuming(self, Row reason, WorkingRow row, Lit pivot) except -1 nogil
    cdef inline Bit _is_covered(self, WorkingRow row, Lit lit) noexcept nogil

cdef int weaken_non_implying(WorkingRow row, Lit pivot) except -1 nogil
cdef int weaken_non_implied(WorkingRow row) except -1 nogil
cdef int divide_by_gcd(WorkingRow row) except -1 nogil
cdef int to_equivalent_cardinality(WorkingRow row) except -1 nogil
cdef int to_cardinality(WorkingRow row, Index count) except -1 nogil
