from cutwise._formats.cursor cimport Cursor
from cutwise._formats.native cimport *
from cutwise._formats.rows cimport Rows
from cutwise._formats.variables cimport Variables

cdef class Scanner:
    cdef readonly Cursor cursor
    cdef readonly Rows hard, soft, definitions
    cdef Rows rows
    cdef readonly Variables variables
    cdef readonly object header, objective, offset, top, unlike_checker
    cdef readonly list weights
    cdef readonly bint maximize
    cdef Long row_line
