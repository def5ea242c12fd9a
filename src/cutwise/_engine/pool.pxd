cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.engine cimport Engine
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class RowPool:
    cdef vector[Count] starts
    cdef vector[Term] terms
    cdef vector[Coef] degrees
    cdef vector[Coef] largest
    cdef vector[ProofId] ids
    cdef Bit complete

    cdef int append(self, WorkingRow row, ProofId row_id) except -1 nogil
    cdef int load(self, WorkingRow target, Index index) except -1 nogil
