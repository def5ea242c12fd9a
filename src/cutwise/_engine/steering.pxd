cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.cores cimport derive_core
from cutwise._engine.database cimport Database
from cutwise._engine.engine cimport Engine
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Steering:
    cdef Engine engine
    cdef Trail trail
    cdef Database database
