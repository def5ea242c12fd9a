cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.clause_analysis cimport ClauseAnalysis
from cutwise._engine.trail cimport Trail
from cutwise._engine.watches cimport Watches

@cython.final
cdef class InverseArcs:
    cdef Trail trail
    cdef Watches watches
    cdef ClauseAnalysis clauses
    cdef vector[Lit] first_clause
    cdef vector[Lit] previous
    cdef vector[Byte] members

    cdef Bit improve(self, Choice use) except -1 nogil
    cdef int _minimize(self) except -1 nogil
    cdef Bit _jump_further(self) except -1 nogil
    cdef inline Row _find_arc(self, Lit lit, Bit within_clause) noexcept nogil
    cdef inline Bit _is_arc(self, HeaderAt header, Lit lit, Bit within_clause) noexcept nogil
    cdef Bit _is_allowed(self, Lit other, Lit lit, Bit within_clause) noexcept nogil
    cdef inline Level _jump_level(self) noexcept nogil
    cdef inline Level _level(self, Lit lit) noexcept nogil
    cdef inline void _flag_members(self, Words literals, Index count, Byte flag) noexcept nogil
