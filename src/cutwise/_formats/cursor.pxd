cimport cython
from cutwise._formats.native cimport *

@cython.final
cdef class Cursor:
    cdef bytes piece
    cdef Text text
    cdef Long position, size
    cdef public Long line
    cdef Bit in_comment

    cdef int load(self, bytes piece) except -1
    cdef Letter next_letter(self) noexcept
    cdef int skip_line(self) noexcept
    cdef Long digits(self) noexcept
    cdef bytes since(self, Long start)
    cdef object expected(self, str wanted, Long start)
