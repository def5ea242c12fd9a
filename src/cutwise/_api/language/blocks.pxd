# Block is not declared: under the stable ABI, an extension type cannot extend list.
cdef class ItemByItem:
    cdef readonly object _left, _test, _right
    cdef bint _was_tested
