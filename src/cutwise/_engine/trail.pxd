cimport cython
from cutwise._engine.native cimport *

@cython.final
cdef class Trail:
    cdef vector[Truth] values
    cdef vector[Assignment] assignments
    cdef vector[Lit] literals
    cdef vector[Index] starts
    cdef Index size
    cdef Index hidden
    cdef Index units_logged
    cdef Level level
    cdef Index variable_count

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef void assign(self, Lit lit, Row reason, Lit partner) noexcept nogil
    cdef int open_level(self) except -1 nogil
    cdef Index end_of(self, Level level) noexcept nogil
    cdef void show(self, Index count) noexcept nogil
    cdef int cut(self, Level level) except -1 nogil
