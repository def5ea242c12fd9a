cimport cython
from cutwise._engine.native cimport *

@cython.final
cdef class Settings:
    cdef public Bits seed
    cdef public Bit resolution
    cdef public Choice reduction
    cdef public Bit reduce_reason
    cdef public Bit reduce_conflict
    cdef public Bit reduce_always
    cdef public Choice divisor
    cdef public Bit saturate_reduced
    cdef public Choice stop
    cdef public Choice backjump
    cdef vector[Choice] simplify_reason
    cdef vector[Choice] simplify_conflict
    cdef vector[Choice] simplify_learned
    cdef public Bit minimize_clauses
    cdef public Bit overflow_to_cardinality
    cdef public Coef coefficient_limit
    cdef public Bit best_conflict
    cdef public Bit switch_to_reason
    cdef public Choice continue_analysis
    cdef public Choice continue_until
    cdef public Choice inverse_arcs
    cdef public Bit remove_irrelevant
    cdef public Choice bump_weight
    cdef public Choice bump_scope
    cdef public Real variable_decay
    cdef public Choice delete_by
    cdef public Count delete_interval
    cdef public Choice restart
    cdef public Count restart_unit
    cdef public Bit alternates
