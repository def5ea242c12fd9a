cimport cython
from cutwise._formats.native cimport *
from cutwise._formats.opb_places cimport *
from cutwise._formats.scanner cimport Scanner

@cython.final
cdef class OpbScanner(Scanner):
    cdef Place place
    cdef Bit in_objective, negative
    cdef Long number, word_line
    cdef object wide_number
    cdef Tiny relation, at_least, at_most, equal

    cdef int _sign(self, Letter letter) except -1
    cdef int _number(self) except -1
    cdef int _literal(self) except -1
    cdef Long _key(self) except? -1
    cdef Bit _follows_spaced_coefficient(self, Long start) noexcept
    cdef int _label(self) except -1
    cdef int _relation(self, Letter letter) except -1
    cdef int _semicolon(self) except -1
    cdef int _star(self) except -1
    cdef int _constant(self) except -1
    cdef object _unexpected(self)
