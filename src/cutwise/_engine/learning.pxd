cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis
from cutwise._engine.clause_analysis cimport ClauseAnalysis
from cutwise._engine.database cimport Database
from cutwise._engine.deeper cimport DeeperAnalysis
from cutwise._engine.inverse_arcs cimport InverseArcs
from cutwise._engine.levels cimport LevelScan
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.quality cimport Quality
from cutwise._engine.restarts cimport Restarts
from cutwise._engine.settings cimport Settings
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Learner:
    cdef Trail trail
    cdef Store store
    cdef Database database
    cdef ProofLog proof
    cdef Settings settings
    cdef Statistics statistics
    cdef Analysis analysis
    cdef ClauseAnalysis clauses
    cdef DeeperAnalysis deeper
    cdef InverseArcs arcs
    cdef Quality quality
    cdef LevelScan levels
    cdef Restarts restarts
    cdef WorkingRow row
    cdef ProofId claimed

    cdef int learn(self, Row conflict) except -1 nogil
    cdef int learn_from_row(self) except -1 nogil
    cdef int keep_row(self) except -1 nogil
    cdef inline int _analyse_as_rows(self) except -1 nogil
    cdef Bit _analyse_as_clauses(self, Row conflict) except -1 nogil
    cdef inline Bit _stops_at_first_uip(self) noexcept nogil
    cdef inline int _claim_clause(self) except -1 nogil
    cdef int _finish_clause(self, Bit unstated) except -1 nogil
    cdef int _finish_row(self) except -1 nogil
    cdef inline Bit _is_falsified_clause(self) noexcept nogil
    cdef inline Level _target(self) noexcept nogil
    cdef inline Coef _smallest_coefficient(self) noexcept nogil
    cdef int _store(self) except -1 nogil
    cdef int _store_first_clause(self, Real quality) except -1 nogil
