cimport cython
from cutwise._formats.native cimport *

@cython.final
cdef class Variables:
    cdef readonly Index count
    cdef Long mentions
    cdef vector[Index] by_number
    cdef dict by_large_number
    cdef dict by_name
    cdef vector[Index] ranks

    cdef Index numbered(self, Long number) except -1
    cdef Index _numbered_slowly(self, Long number) except -1
    cdef Index named(self, bytes name) except -1
    cdef Index _new(self) except -1
