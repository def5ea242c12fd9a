cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class LevelScan:
    cdef Trail trail
    cdef vector[Coef] losses
    cdef vector[Coef] peaks
    cdef vector[Coef] levels
    cdef Level earliest
    cdef Level latest
    cdef Level conflicting
    cdef Huge total_slack

    cdef int scan(self, WorkingRow row) except -1 nogil
    cdef inline int _list_levels_in_order(self) except -1 nogil
