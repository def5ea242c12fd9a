cimport cython
from cutwise._formats.native cimport *
from cutwise._formats.scanner cimport Scanner

@cython.final
cdef class DimacsScanner(Scanner):
    cdef Bit is_settled, closed
    cdef object named, hard_weight
    cdef Tiny at_least

    cdef int _hard(self) except -1
    cdef int _weight(self) except -1
    cdef int _literal(self, Letter letter) except -1
    cdef int _header(self) except -1
