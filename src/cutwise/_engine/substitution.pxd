cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.components cimport Components
from cutwise._engine.given cimport GivenRows
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Substitution:
    cdef GivenRows given
    cdef WorkingRow row
    cdef Index next
    cdef vector[ProofId] link_ids
    cdef vector[Lit] clause

    cdef inline int _link(self, Lit lit) except -1 nogil
    cdef Bit _substitute(self) except -1 nogil
