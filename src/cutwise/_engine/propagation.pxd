cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.watches cimport Watches
from cutwise._engine.wide cimport WideRows

@cython.final
cdef class Propagator:
    cdef Trail trail
    cdef Store store
    cdef Watches watches
    cdef WideRows wide
    cdef Statistics statistics
    cdef Lit trigger

    cdef Row propagate(self) except -9 nogil
    cdef Bit examine(self, Row row) except -1 nogil
    cdef Row _visit_clauses(self, Lit falsified) except -9 nogil
    cdef inline void _imply(self, Lit lit, Row reason, Lit partner) noexcept nogil
    cdef Row _visit_cardinalities(self, Lit falsified) except -9 nogil
    cdef Bit _force_watched(self, HeaderAt header, Row row, Lit falsified) noexcept nogil
    cdef Row _charge(self, Lit falsified) except -9 nogil
    cdef Bit _watch_more(self, HeaderAt header) except -1 nogil
    cdef Bit _visit_general(self, HeaderAt header, Row row) except -1 nogil
    cdef inline Bit _visit_wide(self, HeaderAt header, Row row) except -1 nogil

cdef Index _find_unwatched(HeaderAt header, Truths values, Index first) noexcept nogil
