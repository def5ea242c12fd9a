cimport cython
from cutwise._formats.native cimport *
from cutwise._formats.rows cimport Rows
from cutwise._formats.variables cimport Variables

@cython.final
cdef class OpbTerms:
    cdef Variables variables
    cdef Rows definitions
    cdef dict products
    cdef Bit is_open
    cdef Long coefficient, mention
    cdef object wide_coefficient
    cdef list factors

    cdef int add_literal(self, Long coefficient, Wide wide_coefficient, Long mention) except -1
    cdef int close(self, Rows rows) except -1
    cdef Long _product(self, Rows rows) except? -1
    cdef int forbid_sum(self, Rows rows, Wide bound, Long line) except -1
