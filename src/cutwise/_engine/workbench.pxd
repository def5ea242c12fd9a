cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis
from cutwise._engine.bumping cimport bump_row
from cutwise._engine.engine cimport Engine
from cutwise._engine.reduction cimport reduce, reduce_both, shrink
from cutwise._engine.trail cimport Trail
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Workbench:
    cdef Engine engine
    cdef Trail trail
    cdef Analysis analysis
