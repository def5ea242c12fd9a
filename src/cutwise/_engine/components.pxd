cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.watches cimport Watches

@cython.final
cdef class Components:
    cdef Watches watches
    cdef vector[Lit] least
    cdef vector[Index] ranks
    cdef vector[Index] lowest
    cdef vector[Index] followed
    cdef vector[Lit] path
    cdef vector[Lit] open

    cdef Count find(self) except -9 nogil
    cdef inline int _enter(self, Lit lit) except -1 nogil
    cdef int _step(self, Lit lit) except -1 nogil
    cdef int _leave(self, Lit lit) except -1 nogil
