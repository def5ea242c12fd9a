cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.given cimport GivenRows
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class BigM:
    cdef GivenRows given
    cdef WorkingRow row
    cdef ProofLog proof
    cdef vector[Coef] weights
    cdef vector[Index] groups
    cdef vector[Term] members
    cdef vector[Index] ends
    cdef vector[ProofId] group_ids

    cdef Bit reduce(self, ProofId row_id) except -1 nogil
    cdef Coef _form_groups(self) except -9 nogil
    cdef inline Coef _gain(self, HeaderAt header) noexcept nogil
    cdef inline int _take(self, Index index) except -1 nogil
    cdef ProofId _prove(self, ProofId row_id) except -9 nogil
    cdef ProofId _prove_group(self, Index group) except -9 nogil
