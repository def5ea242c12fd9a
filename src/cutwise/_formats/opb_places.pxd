# What the OPB scanner has just passed. opb_places.pyi tells the type checker the same.
cdef enum Place:
    BETWEEN_ROWS
    AFTER_LABEL
    AFTER_TOP_LABEL
    AFTER_SIGN
    AFTER_COEFFICIENT
    AFTER_TIMES
    AFTER_TERM
    AFTER_RELATION
    AFTER_BOUND_SIGN
    AFTER_BOUND
