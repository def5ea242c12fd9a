from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis
from cutwise._engine.database cimport Database

cdef int derive_core(Analysis analysis, Database database, Lit failed) except -1 nogil
