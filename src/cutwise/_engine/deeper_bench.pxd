from cutwise._engine.native cimport *
from cutwise._engine.deeper cimport DeeperAnalysis
from cutwise._engine.workbench cimport Workbench
from cutwise._engine.working_row cimport WorkingRow
