from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeAlias, TypeVar

_T = TypeVar("_T")

class _Pointer(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def __add__(self, offset: int) -> Self: ...

class vector(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def __iter__(self) -> Iterator[_T]: ...
    def assign(self, size: int, item: _T) -> None: ...
    def back(self) -> _T: ...
    def clear(self) -> None: ...
    def data(self) -> _Pointer[_T]: ...
    def empty(self) -> bool: ...
    def pop_back(self) -> None: ...
    def push_back(self, item: _T) -> None: ...
    def capacity(self) -> int: ...
    def shrink_to_fit(self) -> None: ...
    def reserve(self, size: int) -> None: ...
    def resize(self, size: int, item: _T = ...) -> None: ...
    def size(self) -> int: ...
    def swap(self, other: Self) -> None: ...

Huge: TypeAlias = int
Bit: TypeAlias = bool
Byte: TypeAlias = int
Truth: TypeAlias = int
Index: TypeAlias = int
Var: TypeAlias = int
Lit: TypeAlias = int
Level: TypeAlias = int
Row: TypeAlias = int
Choice: TypeAlias = int
Coef: TypeAlias = int
Count: TypeAlias = int
ProofId: TypeAlias = int
Bits: TypeAlias = int
Real: TypeAlias = float

CHECKED: bool
NO_ROW: int
NO_LIT: int
NO_LEVEL: int
NOWHERE: int
NO_ID: int
FIXED: int
NARROW_LIMIT: int
LIMB_BITS: int
HEADER_CELLS: int
CLAUSE: int
CARDINALITY: int
COUNTED: int
WATCHED: int
WIDE: int
GIVEN: int
LEARNED: int
BOUND: int
PAUSED: int
SATISFIED: int
REFUTED: int
ASSUMPTION_FAILED: int
PUSH_ROW: int
ADD: int
MULTIPLY: int
DIVIDE: int
ROUND_MIXED: int
SATURATE: int
WEAKEN: int
WEAKEN_PARTLY: int
CANCEL_UNIT: int
DROP: int
BEGUN: int
LOADED: int
RESOLVED: int
RESTATED: int
CONTINUED: int
SKIPPED: int
FINISHED: int
OFF: int
NEVER_WEAKEN: int
WEAKEN_ANY: int
WEAKEN_ORDERED: int
UNTIL_BACKJUMP: int
UNTIL_TOP: int
UNTIL_HIGH: int
NO_ARCS: int
ARCS_BACKJUMP: int
ARCS_MINIMIZE: int
UNMARKED: int
IN_CLAUSE: int
IMPLIED: int
NOT_IMPLIED: int
BY_SATURATION: int
BY_INEFFECTIVE: int
BY_ROUNDING: int
BY_PARTIAL_ROUNDING: int
BY_MIR: int
BY_COMBINATION: int
PIVOT_DIVISOR: int
SLACK_DIVISOR: int
FITTING_DIVISOR: int
ALL_DECISIONS: int
LAST_DECISION: int
UNIQUE_LITERAL: int
ASSERTING_CURRENT: int
ASSERTING_ANY: int
EARLIEST: int
LATEST: int
ROOT: int
UNITS: int
SATURATION: int
NON_IMPLYING: int
NON_IMPLIED: int
GCD: int
TO_CARDINALITY: int
SELF_SUBSUME: int
BUMP_ONE: int
BUMP_DEGREE: int
BUMP_COEFFICIENT: int
BUMP_DEGREE_RATIO: int
BUMP_COEFFICIENT_RATIO: int
BUMP_CARDINALITY: int
ALL: int
ASSIGNED: int
FALSIFIED: int
FALSIFIED_PROPAGATED: int
EFFECTIVE: int
EFFECTIVE_PROPAGATED: int
SIZE: int
DEGREE: int
DEGREE_SIZE: int
SLACK: int
LBD_A: int
LBD_S: int
LBD_D: int
LBD_F: int
LBD_E: int
ACTIVITY: int
NEVER: int
LUBY: int
PICOSAT: int

@dataclass
class Term:
    coef: Coef
    lit: Lit

@dataclass
class Step:
    amount: Coef
    lit: Lit
    operation: Choice

@dataclass
class Assignment:
    level: Level
    position: Index
    reason: Row
    partner: Lit

@dataclass
class Header:
    id: ProofId
    activity: float
    quality: float
    degree: Coef
    slot: Index
    kind: Byte
    origin: Byte
    deleted: Byte
    used: Byte
    size: Index
    cursor: Index

@dataclass
class Watch:
    blocker: Lit
    row: Row

@dataclass
class Charge:
    slot: Index
    coef: int
    place: Index

@dataclass
class Slot:
    epoch: Count
    row: Row
    scanned: Index

@dataclass
class LateRow:
    row: Row
    earliest: Level
    examined: Level

@dataclass
class Ranked:
    score: Real
    item: Index

@dataclass
class Candidate:
    quality: float
    activity: float
    row: Row

Bytes: TypeAlias = _Pointer[Byte]
Truths: TypeAlias = _Pointer[Truth]
Words: TypeAlias = _Pointer[int]
Longs: TypeAlias = _Pointer[int]
Reals: TypeAlias = _Pointer[Real]
Steps: TypeAlias = _Pointer[Step]
Terms: TypeAlias = _Pointer[Term]
Assignments: TypeAlias = _Pointer[Assignment]
HeaderAt: TypeAlias = Header
WatchAt: TypeAlias = _Pointer[Watch]
ChargeAt: TypeAlias = _Pointer[Charge]
Text: TypeAlias = Any
WatchList: TypeAlias = _Pointer[vector[Watch]]
Choices: TypeAlias = _Pointer[vector[Choice]]

def sqrt(value: float) -> float: ...
def strlen(text: Text) -> int: ...
def check(condition: bool) -> None: ...
def prefetch(address: object) -> None: ...
def memcpy(target: _Pointer[_T], source: _Pointer[_T], size: int) -> None: ...
def sort(first: _Pointer[_T], last: _Pointer[_T], before: Callable[[_T, _T], bool] = ...) -> None: ...
def negate(lit: Lit) -> Lit: ...
def variable(lit: Lit) -> Var: ...
def huge(value: Coef) -> Huge: ...
def narrow(value: Huge) -> Coef: ...
def real(value: Huge) -> Real: ...
def gcd(a: Coef, b: Coef) -> Coef: ...
def bit_length(value: Coef) -> Index: ...
def divide_up(value: Huge, divisor: Coef) -> Huge: ...
def header_at(arena: Longs, row: Row) -> HeaderAt: ...
def literals_of(header: HeaderAt) -> Words: ...
def coefficients_of(header: HeaderAt) -> Words: ...
def limbs_of(header: HeaderAt) -> Longs: ...
def coefficient_at(header: HeaderAt, place: Index) -> Coef: ...
def heavier(a: Term, b: Term) -> bool: ...
def sort_terms(terms: Terms, count: Count) -> None: ...
def ranks_higher(a: Ranked, b: Ranked) -> bool: ...
def sort_keys(keys: Longs, count: Count) -> None: ...
def worse(a: Candidate, b: Candidate) -> bool: ...
def scramble(state: Bits) -> Bits: ...
def pick_below(count: Bits, seed: Bits) -> Index: ...
def memory_of(buffer: Any) -> Any: ...
def bytes_in(buffer: Any) -> Bytes: ...
def words_in(buffer: Any) -> Words: ...
def longs_in(buffer: Any) -> Longs: ...
def reals_in(buffer: Any) -> Reals: ...
def copy_out(start: Bytes, size: Count) -> bytes: ...
def exact(value: Huge) -> int: ...
