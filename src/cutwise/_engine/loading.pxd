cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Loader:
    cdef Database database
    cdef WorkingRow scratch
    cdef Count loaded
    cdef ProofId last_id

    cdef Bit add_flat(
        self, Words literals, Longs coefs, Count size, Coef bound, Coef sign, Choice origin, ProofId row_id
    ) except -1 nogil
