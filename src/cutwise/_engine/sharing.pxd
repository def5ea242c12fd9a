cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.engine cimport Engine
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Port:
    cdef Database database
    cdef Trail trail
    cdef WorkingRow scratch
    cdef Index variable_count
    cdef Index units_seen
    cdef Count learned_seen
