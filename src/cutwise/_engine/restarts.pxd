cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.settings cimport Settings

@cython.final
cdef class Restarts:
    cdef Settings settings
    cdef Count conflicts
    cdef Count luby_count
    cdef Count luby_term
    cdef Real inner
    cdef Real outer
    cdef Real recent
    cdef Real overall
    cdef Count samples
    cdef Bit stable
    cdef Count modes
    cdef Count mode_end

    cdef void note_conflict(self, Real quality) noexcept nogil
    cdef Bit due(self) noexcept nogil
    cdef void advance(self) noexcept nogil
    cdef inline void _advance_schedule(self) noexcept nogil
