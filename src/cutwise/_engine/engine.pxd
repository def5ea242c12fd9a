cimport cython
from cutwise._engine.native cimport *
from cutwise._engine.analysis cimport Analysis
from cutwise._engine.cores cimport derive_core
from cutwise._engine.database cimport Database
from cutwise._engine.deletion cimport Deletion
from cutwise._engine.learning cimport Learner
from cutwise._engine.loading cimport Loader
from cutwise._engine.order cimport Order
from cutwise._engine.proof cimport ProofLog
from cutwise._engine.propagation cimport Propagator
from cutwise._engine.quality cimport Quality
from cutwise._engine.restarts cimport Restarts
from cutwise._engine.search cimport Search
from cutwise._engine.settings cimport Settings
from cutwise._engine.statistics cimport Statistics
from cutwise._engine.store cimport Store
from cutwise._engine.trail cimport Trail
from cutwise._engine.watches cimport Watches
from cutwise._engine.wide cimport WideRows
from cutwise._engine.working_row cimport WorkingRow

@cython.final
cdef class Engine:
    cdef Trail trail
    cdef Database database
    cdef Analysis analysis
    cdef Search searcher
    cdef Loader loader
    cdef WorkingRow scratch
    cdef readonly object options
    cdef Settings settings
    cdef readonly Statistics statistics
    cdef ProofLog proof
