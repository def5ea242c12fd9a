cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.order cimport Order
from cutwise._engine.quality cimport Quality
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class ClauseAnalysis:
    cdef Trail trail
    cdef Store store
    cdef Order order
    cdef Quality quality
    cdef Statistics statistics
    cdef WorkingRow herald
    cdef vector[Lit] clause
    cdef vector[Byte] marks
    cdef vector[Var] marked
    cdef vector[Lit] causes
    cdef Level level
    cdef Index open_count
    cdef Index cursor
    cdef vector[Index] level_firsts

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef int begin(self, Level level) except -1 nogil
    cdef int resolve(self, Row row, Lit pivot) except -1 nogil
    cdef int meet(self, Lit lit) except -1 nogil
    cdef inline int _meet(self, Lit lit) except -1 nogil
    cdef Bit resolve_to_uip(self, Bit clauses_only) except -1 nogil
    cdef int include_open_literals(self) except -1 nogil
    cdef int adopt(self, Terms terms, Index size) except -1 nogil
    cdef int explain(self, HeaderAt header, Lit pivot) except -1 nogil
    cdef int minimize(self) except -1 nogil
    cdef Bit _is_implied(self, Lit lit, Index depth) except -1 nogil
    cdef Bit _are_causes_implied(self, HeaderAt header, Lit lit, Index depth) except -1 nogil
    cdef inline Index _position(self, Lit lit) noexcept nogil
    cdef inline int _mark(self, Var var, Byte mark) except -1 nogil
