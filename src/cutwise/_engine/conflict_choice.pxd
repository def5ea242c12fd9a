from cutwise._engine.native cimport *
from cutwise._engine.quality cimport Quality
from cutwise._engine.watches cimport Watches

cdef Row best_conflict(Watches watches, Quality quality, Row first, Lit falsified) except -9 nogil
cdef Row _better(Quality quality, Row best, Row rival) except -9 nogil
