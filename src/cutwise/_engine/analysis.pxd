cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.bumping cimport bump_row
from cutwise._engine.irrelevance cimport Irrelevance
from cutwise._engine.levels cimport LevelScan
from cutwise._engine.order cimport Order
from cutwise._engine.quality cimport Quality
from cutwise._engine.reduction cimport reduce_both, shrink
from cutwise._engine.settings cimport Settings
from cutwise._engine.simplification cimport Simplifier
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.wide cimport WideRows
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Analysis:
    cdef Trail trail
    cdef Store store
    cdef Order order
    cdef Settings settings
    cdef Statistics statistics
    cdef Quality quality
    cdef WideRows wide
    cdef Simplifier simplifier
    cdef LevelScan levels
    cdef WorkingRow conflict
    cdef WorkingRow reason
    cdef Irrelevance irrelevance
    cdef vector[Lit] falsified
    cdef Bit has_reducer
    cdef object reducer

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef void set_taping(self, Bit taping) noexcept nogil
    cdef int load(self, WorkingRow target, Row row, Lit pivot) except -1 nogil
    cdef int start(self, Row row) except -1 nogil
    cdef int tidy_conflict(self) except -1 nogil
    cdef inline int _fit_conflict(self) except -1 nogil
    cdef int run(self) except -1 nogil
    cdef Lit _next_pivot(self) except -9 nogil
    cdef Bit _should_stop(self, Lit pivot) except -1 nogil
    cdef int resolve_to_decisions(self) except -1 nogil
    cdef int cancel(self, Lit pivot) except -1 nogil
    cdef inline int _call_reducer(self, Lit pivot) except -1 nogil
    cdef int add_reason(self, Lit pivot) except -1 nogil
