cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.engine cimport Engine
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class GivenRows:
    cdef Trail trail
    cdef Store store
    cdef Database database
    cdef ProofLog proof
    cdef Statistics statistics
    cdef WorkingRow row
    cdef WorkingRow helper
    cdef vector[Row] rows
    cdef vector[Coef] degrees
    cdef vector[Index] starts
    cdef vector[Charge] uses
    cdef Bit has_deleted
    cdef Index listed_rows
    cdef Index listed_units

    cdef int _count_uses(self) except -1 nogil
    cdef int _list_uses(self) except -1 nogil
    cdef HeaderAt header(self, Index index) noexcept nogil
    cdef Bit spares_one(self, Index index) noexcept nogil
    cdef int remove(self, Index index) except -1 nogil
    cdef int replace(self, Index index) except -1 nogil
    cdef ProofId add_clause(self, Words literals, Index size) except -9 nogil
