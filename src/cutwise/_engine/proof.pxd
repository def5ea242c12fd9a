cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.trail cimport Trail

@cython.final
cdef class ProofLog:
    cdef Bit active
    cdef object write
    cdef vector[Byte] buffer
    cdef Count used
    cdef vector[Byte] names
    cdef vector[Count] name_starts
    cdef Count longest_name
    cdef ProofId last_id
    cdef vector[ProofId] unit_ids
    cdef vector[ProofId] doomed
    cdef Count capacity

    cdef int make_room(self) except -1 nogil
    cdef inline void _letter(self, Byte letter) noexcept nogil
    cdef void word(self, Text text) noexcept nogil
    cdef void number(self, Coef value) noexcept nogil
    cdef void padded_number(self, Coef value, Index digits) noexcept nogil
    cdef void literal(self, Lit lit) noexcept nogil
    cdef int begin(self, Text rule) except -1 nogil
    cdef ProofId finish(self) noexcept nogil
    cdef ProofId derive(self, Steps tape, Count count) except -9 nogil
    cdef void _step(self, Step step) noexcept nogil
    cdef inline void _add_times(self, Coef factor) noexcept nogil
    cdef ProofId claim_clause(self, Words literals, Index count) except -9 nogil
    cdef int expect(self, Terms terms, Index size, Coef degree) except -1 nogil
    cdef int log_units(self, Trail trail) except -1 nogil
    cdef int doom(self, ProofId row_id) except -1 nogil
    cdef int delete_doomed(self) except -1 nogil
