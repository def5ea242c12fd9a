from cutwise._engine.native cimport *
from cutwise._engine.database cimport Database
from cutwise._engine.engine cimport Engine
from cutwise._engine.working_row cimport WorkingRow

cdef int _copy_row(HeaderAt header, Database database, WorkingRow scratch) except -1 nogil
cdef Bit _is_satisfied_clause(HeaderAt header, Database database) noexcept nogil
