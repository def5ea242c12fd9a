cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.settings cimport Settings
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Quality:
    cdef Trail trail
    cdef Store store
    cdef Settings settings
    cdef vector[Count] level_stamps
    cdef Count stamp

    cdef Real measure(self, WorkingRow row, Choice measure) except -9 nogil
    cdef Index _block_distance(self, WorkingRow row, Choice measure) except -9 nogil
    cdef Index falsified_levels(self, HeaderAt header) except -9 nogil
    cdef int touch(self, HeaderAt header) except -1 nogil
    cdef inline int _start_counting(self) except -1 nogil
    cdef inline Bit _is_new_level(self, Lit lit) noexcept nogil
