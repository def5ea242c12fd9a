cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.engine cimport Engine
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Inspector:
    cdef Engine engine
    cdef Trail trail
    cdef Store store
    cdef Database database
