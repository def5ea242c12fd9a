from cutwise._engine.native cimport *
from cutwise._engine.order cimport Order
from cutwise._engine.working_row cimport WorkingRow

cdef void bump_row(Order order, WorkingRow row, HeaderAt header, Lit pivot) noexcept nogil
cdef Real _weight(Choice kind, WorkingRow row, HeaderAt header, Coef coef) noexcept nogil
