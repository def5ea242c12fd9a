cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.settings cimport Settings
from cutwise._engine.trail cimport Trail

@cython.final
cdef class Order:
    cdef Trail trail
    cdef Settings settings
    cdef vector[Ranked] heap
    cdef vector[Index] places
    cdef vector[Real] scores
    cdef vector[Count] bumped_at
    cdef Count round
    cdef Real increment
    cdef vector[Truth] phases
    cdef vector[Lit] script
    cdef vector[Truth] preferred
    cdef vector[Truth] targets
    cdef Index target_size

    cdef int grow(self, Index variable_count) except -1 nogil
    cdef void bump(self, Var var, Real weight) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef void adopt_scores(self, Order other) noexcept nogil
    cdef int release(self, Index trail_size, Bit save_phases) except -1 nogil
    cdef void aim_at(self, Index trail_size) noexcept nogil
    cdef void forget_targets(self) noexcept nogil
    cdef Lit pick(self) noexcept nogil
    cdef inline int _insert(self, Var var) except -1 nogil
    cdef inline void _rise(self, Index place, Ranked entry) noexcept nogil
    cdef void _pop(self) noexcept nogil
    cdef inline void _put(self, Index place, Ranked entry) noexcept nogil
