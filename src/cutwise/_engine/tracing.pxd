cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.clause_analysis cimport ClauseAnalysis
from cutwise._engine.engine cimport Engine
from cutwise._engine.inverse_arcs cimport InverseArcs
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class RowView:
    cdef WorkingRow row

@cython.final
cdef class Tracer:
    cdef Engine engine
