from cutwise._engine.native cimport *
from cutwise._engine.settings cimport Settings
from cutwise._engine.working_row cimport WorkingRow

cdef int reduce_both(Settings settings, WorkingRow reason, WorkingRow conflict, Lit pivot) except -1 nogil
cdef int reduce(Settings settings, WorkingRow row, Lit pivot, WorkingRow other) except -1 nogil
cdef Bit keeps_conflict(WorkingRow row, Lit pivot, WorkingRow other) noexcept nogil
cdef int weaken_and_saturate(WorkingRow row, Lit pivot, WorkingRow other) except -1 nogil
cdef int weaken_to_clause(WorkingRow row, Lit pivot) except -1 nogil
cdef int _round(Settings settings, WorkingRow row, Lit pivot, WorkingRow other) except -1 nogil
cdef Coef _fitting_divisor(Coef a, Coef b, Coef least) noexcept nogil
cdef int _weaken_and_halve(WorkingRow row, Lit pivot, WorkingRow other) except -1 nogil
cdef Bit shrink(Settings settings, WorkingRow row) except -1 nogil
