from cutwise._engine.native cimport *
from cutwise._engine.watches cimport Watches

cdef void audit_fixed_point(Watches watches) noexcept nogil
cdef void _audit_row(Watches watches, HeaderAt header) noexcept nogil
