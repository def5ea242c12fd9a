cimport cython
from cutwise._formats.native cimport *
from cutwise._formats.variables cimport Variables

@cython.final
cdef class Rows:
    cdef readonly object problem
    cdef readonly dict wide_rows
    cdef Variables variables
    cdef Long term_count, row_start
    cdef dict wide_coefficients
    cdef vector[Index] lines
    cdef vector[Long] mentions, coefficients, starts, bounds
    cdef vector[Tiny] relations

    cdef int add_term(self, Long coefficient, Long mention) except -1
    cdef int add_wide_term(self, Wide coefficient, Long mention) except -1
    cdef int end_row(self, Tiny relation, Long bound, Long line) except -1
    cdef int end_wide_row(self, Tiny relation, Wide bound, Long line) except -1
    cdef int move_terms(self, Rows target) except -1
    cdef object take_terms(self)
    cdef int flush(self) except -1
