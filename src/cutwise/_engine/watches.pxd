cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail

@cython.final
cdef class Watches:
    cdef Trail trail
    cdef Store store
    cdef vector[vector[Watch]] clauses
    cdef vector[vector[Watch]] cardinalities
    cdef vector[vector[Charge]] charges
    cdef vector[Coef] margins
    cdef vector[Slot] slots
    cdef vector[Index] free_slots
    cdef Bit has_rows
    cdef Index clause_head
    cdef Index row_head
    cdef Count epoch
    cdef vector[Coef] ranking

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef int attach(self, Row row) except -1 nogil
    cdef int _attach_clause(self, HeaderAt header, Row row) except -1 nogil
    cdef int _attach_cardinality(self, HeaderAt header, Row row) except -1 nogil
    cdef int _attach_general(self, HeaderAt header, Row row) except -1 nogil
    cdef inline int _watch_term(self, Index slot, Lit lit, Coef coef, Index place) except -1 nogil
    cdef inline Coef _lifetime(self, Lit lit) noexcept nogil
    cdef void detach(self, Row row) noexcept nogil
    cdef void refund(self, Index trail_size) noexcept nogil
    cdef int follow_moves(self) except -1 nogil
    cdef int _follow(self, WatchList watch_list) except -1 nogil

cdef Bit _is_oversized(Count capacity, Count size) noexcept nogil
cdef void _remove_watch(WatchList watches, Row row) noexcept nogil
