cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis
from cutwise._engine.reduction cimport reduce
from cutwise._engine.settings cimport Settings
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class DeeperAnalysis:
    cdef Trail trail
    cdef Analysis analysis
    cdef Settings settings
    cdef Statistics statistics
    cdef WorkingRow conflict
    cdef WorkingRow reason
    cdef Level level
    cdef Huge slack
    cdef Term peak
    cdef vector[Count] touched
    cdef Count tests
    cdef vector[Coef] queue

    cdef int run(self) except -1 nogil
    cdef inline Bit _is_high_enough(self) noexcept nogil
    cdef int survey(self) except -1 nogil
    cdef int _consider(self, Index position) except -1 nogil
    cdef Bit try_step(self, Lit pivot) except -1 nogil
    cdef inline Bit _weaken(self, Lit pivot) except -1 nogil
    cdef inline Coef _rank(self, Lit lit) noexcept nogil
    cdef Bit _passes(self, Lit pivot) except -1 nogil
    cdef Bit _untouched_exceeds(self, Coef factor, Huge slack) noexcept nogil
    cdef inline Truth _value(self, Lit lit) noexcept nogil
