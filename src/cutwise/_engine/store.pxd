cimport cython
from cutwise._engine.native cimport *

@cython.final
cdef class Store:
    cdef vector[Coef] arena
    cdef vector[Coef] spare
    cdef vector[Row] rows
    cdef Real increment

    cdef Row allocate(self, Choice kind, Index size, Count limb_count) except -9 nogil
    cdef void bump(self, HeaderAt header) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef int compact(self) except -1 nogil
    cdef Row moved(self, Row row) noexcept nogil
    cdef void forget_moves(self) noexcept nogil

cdef Count _cells(Choice kind, Index size) noexcept nogil
