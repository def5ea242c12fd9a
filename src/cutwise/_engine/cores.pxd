from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis

cdef int derive_core(Analysis analysis, Words assumptions, Index count, Lit failed) except -1 nogil
