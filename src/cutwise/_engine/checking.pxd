from cutwise._engine.native cimport *

cdef Huge _sum(Words literals, Longs coefs, Count size, Bytes truths) noexcept nogil
