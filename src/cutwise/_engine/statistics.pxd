cimport cython
from cutwise._engine.native cimport *

@cython.final
cdef class Statistics:
    cdef public Count conflicts
    cdef public Count decisions
    cdef public Count propagations
    cdef public Count cancellations
    cdef public Count restarts
    cdef public Count deleted_rows
    cdef public Count overflows
    cdef public Count improved_backjumps
    cdef public Count extra_cancellations
    cdef public Count detected_cardinalities
    cdef public Count inverse_arc_backjumps
    cdef public Count irrelevant_literals
    cdef public Count work
