cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.given cimport GivenRows
from cutwise._engine.trail cimport Trail

@cython.final
cdef class Probing:
    cdef GivenRows given
    cdef Trail trail
    cdef Database database
    cdef Var next
    cdef vector[Var] marks
    cdef vector[Lit] agreed
    cdef vector[Lit] clause

    cdef inline Bit _is_finished(self) noexcept nogil
    cdef int _probe(self, Lit lit) except -1 nogil
    cdef Bit _fails(self, Lit lit) except -1 nogil
    cdef inline int _fix(self, Lit lit) except -1 nogil
