cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.audit cimport audit_fixed_point
from cutwise._engine.conflict_choice cimport best_conflict
from cutwise._engine.database cimport Database
from cutwise._engine.deletion cimport Deletion
from cutwise._engine.learning cimport Learner
from cutwise._engine.order cimport Order
from cutwise._engine.restarts cimport Restarts
from cutwise._engine.settings cimport Settings
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.trail cimport Trail

@cython.final
cdef class Search:
    cdef Trail trail
    cdef Database database
    cdef Order order
    cdef Settings settings
    cdef Statistics statistics
    cdef Learner learner
    cdef Restarts restarts
    cdef Deletion deletion
    cdef vector[Lit] assumptions
    cdef Lit failed

    cdef Choice run(self, Count work_limit, Count conflict_limit, Bit deciding) except -9 nogil
    cdef inline Row _choose(self, Row conflict) except -9 nogil
    cdef inline Bit _is_assuming(self) noexcept nogil
    cdef inline int _restart(self) except -1 nogil
    cdef Bit _decide(self) except -1 nogil
