# The engine's machine types and its tiniest helpers. native.pyi tells the type checker the same.
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport sqrt
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, strlen
from libcpp.vector cimport vector

cdef extern from "<cassert>" nogil:
    ctypedef long long Huge "__int128"  # degrees and slacks of rows in the making
    const bint CHECKED "CUTWISE_CHECKED"
    void check "assert"(bint)
    int leading_zeros "__builtin_clzll"(uint64_t)
    void prefetch "__builtin_prefetch"(const void*)

cdef extern from "<algorithm>" namespace "std" nogil:  # as in libcpp, but known not to throw
    void sort[Iterator](Iterator, Iterator)
    void sort[Iterator, Compare](Iterator, Iterator, Compare)

ctypedef bint Bit
ctypedef uint8_t Byte
ctypedef int8_t Truth
ctypedef int32_t Index
ctypedef int32_t Var
ctypedef int32_t Lit
ctypedef int32_t Level
ctypedef int32_t Row
ctypedef int32_t Choice
ctypedef int64_t Coef
ctypedef int64_t Count
ctypedef int64_t ProofId
ctypedef uint64_t Bits
ctypedef double Real

ctypedef const char* Text
ctypedef Byte* Bytes
ctypedef Truth* Truths
ctypedef int32_t* Words
ctypedef int64_t* Longs
ctypedef Real* Reals

cdef enum:
    NO_ROW = -1
    NO_LIT = -1
    NO_LEVEL = -1
    NOWHERE = -1
    NO_ID = 0
    FIXED = 2  # the value of a literal that is true at level 0; other true literals have 1
    NARROW_LIMIT = 2147483647  # the largest coefficient of a row that is not wide
    LIMB_BITS = 62
    HEADER_CELLS = 5

cdef enum:  # kinds of stored row
    CLAUSE, CARDINALITY, COUNTED, WATCHED, WIDE

cdef enum:  # origins of a stored row
    GIVEN, LEARNED, BOUND

cdef enum:  # why a slice of search ended
    PAUSED, SATISFIED, REFUTED, ASSUMPTION_FAILED

cdef enum:  # operations on a working row's tape
    PUSH_ROW, ADD, MULTIPLY, DIVIDE, ROUND_MIXED, SATURATE, WEAKEN, WEAKEN_PARTLY, CANCEL_UNIT, DROP

cdef enum:  # moments of an analysis that a tracer hears of, beside the operations
    BEGUN = 100, LOADED, RESOLVED, RESTATED, CONTINUED, SKIPPED, FINISHED

cdef enum:  # how analysis goes on past the first asserting row, then until when
    OFF, NEVER_WEAKEN, WEAKEN_ANY, WEAKEN_ORDERED, UNTIL_BACKJUMP, UNTIL_TOP, UNTIL_HIGH

cdef enum:  # uses of inverse arcs
    NO_ARCS, ARCS_BACKJUMP, ARCS_MINIMIZE

cdef enum:  # what clause analysis knows of a variable
    UNMARKED, IN_CLAUSE, IMPLIED, NOT_IMPLIED

cdef enum:  # reductions
    BY_SATURATION, BY_INEFFECTIVE, BY_ROUNDING, BY_PARTIAL_ROUNDING, BY_MIR, BY_COMBINATION

cdef enum:  # divisors
    PIVOT_DIVISOR, SLACK_DIVISOR, FITTING_DIVISOR

cdef enum:  # stopping rules
    ALL_DECISIONS, LAST_DECISION, UNIQUE_LITERAL, ASSERTING_CURRENT, ASSERTING_ANY

cdef enum:  # backjump rules
    EARLIEST, LATEST, ROOT

cdef enum:  # simplification steps
    UNITS, SATURATION, NON_IMPLYING, NON_IMPLIED, GCD, TO_CARDINALITY, SELF_SUBSUME

cdef enum:  # bump weights
    BUMP_ONE, BUMP_DEGREE, BUMP_COEFFICIENT, BUMP_DEGREE_RATIO, BUMP_COEFFICIENT_RATIO, BUMP_CARDINALITY

cdef enum:  # bump scopes
    ALL, ASSIGNED, FALSIFIED, FALSIFIED_PROPAGATED, EFFECTIVE, EFFECTIVE_PROPAGATED

cdef enum:  # quality measures, then the other policies for deletion and restarts
    SIZE, DEGREE, DEGREE_SIZE, SLACK, LBD_A, LBD_S, LBD_D, LBD_F, LBD_E, ACTIVITY, NEVER, LUBY, PICOSAT

cdef struct Term:
    Coef coef
    Lit lit

cdef struct Step:
    Coef amount
    Lit lit
    Choice operation

cdef struct Assignment:
    Level level
    Index position
    Row reason
    Lit partner  # the one false literal that explains it, where there is just one

cdef struct Header:  # what propagation reads comes last, next to the literals
    ProofId id
    float activity
    float quality
    Coef degree
    Index slot
    Byte kind
    Byte origin
    Byte deleted
    Byte used
    Index size
    Index cursor

cdef struct Watch:
    Lit blocker  # for a cardinality row, the watched literal's place in it
    Row row  # complemented for a binary clause

cdef struct Charge:
    Index slot
    int32_t coef
    Index place

cdef struct Slot:
    Count epoch
    Row row
    Index scanned

cdef struct LateRow:
    Row row
    Level earliest
    Level examined

cdef struct Ranked:
    Real score
    Index item

cdef struct Candidate:
    float quality
    float activity
    Row row

ctypedef vector[Watch]* WatchList
ctypedef vector[Choice]* Choices
ctypedef Step* Steps
ctypedef Term* Terms
ctypedef Assignment* Assignments
ctypedef Header* HeaderAt
ctypedef Watch* WatchAt
ctypedef Charge* ChargeAt

cdef inline Lit negate(Lit lit) noexcept nogil:
    return lit ^ 1

cdef inline Var variable(Lit lit) noexcept nogil:
    return lit >> 1

cdef inline Huge huge(Coef value) noexcept nogil:
    return <Huge>value

cdef inline Coef narrow(Huge value) noexcept nogil:
    return <Coef>value

cdef inline Real real(Huge value) noexcept nogil:
    return <Real>value

cdef inline Coef gcd(Coef a, Coef b) noexcept nogil:
    while b:
        a, b = b, a % b
    return a

cdef inline Index bit_length(Coef value) noexcept nogil:
    return 64 - leading_zeros(value) if value > 0 else 0

cdef inline Huge divide_up(Huge value, Coef divisor) noexcept nogil:
    return (value + divisor - 1) // divisor if value > 0 else value // divisor

cdef inline HeaderAt header_at(Longs arena, Row row) noexcept nogil:
    return <HeaderAt>(arena + row)

cdef inline Words literals_of(HeaderAt header) noexcept nogil:
    return <Words>(header + 1)

cdef inline Words coefficients_of(HeaderAt header) noexcept nogil:
    return <Words>(header + 1) + header.size

cdef inline Longs limbs_of(HeaderAt header) noexcept nogil:
    return <Longs>(header + 1) + header.size

cdef inline Coef coefficient_at(HeaderAt header, Index place) noexcept nogil:
    if header.kind <= CARDINALITY:
        return 1
    cdef Coef signed_coef = coefficients_of(header)[place]
    return signed_coef if signed_coef > 0 else -signed_coef

cdef inline bint heavier(const Term& a, const Term& b) noexcept nogil:
    return a.coef > b.coef or (a.coef == b.coef and a.lit > b.lit)

cdef inline void sort_terms(Terms terms, Count count) noexcept nogil:
    sort(terms, terms + count, heavier)

cdef inline bint ranks_higher(const Ranked& a, const Ranked& b) noexcept nogil:
    return a.score > b.score or (a.score == b.score and a.item < b.item)

cdef inline void sort_keys(Longs keys, Count count) noexcept nogil:
    sort(keys, keys + count)

cdef inline bint worse(const Candidate& a, const Candidate& b) noexcept nogil:
    if a.quality != b.quality:
        return a.quality > b.quality
    return a.activity < b.activity or (a.activity == b.activity and a.row < b.row)

cdef inline Bits scramble(Bits state) noexcept nogil:  # the SplitMix64 finaliser
    state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9ULL
    state = (state ^ (state >> 27)) * 0x94D049BB133111EBULL
    return state ^ (state >> 31)

cdef inline Index pick_below(Bits count, Bits seed) noexcept nogil:
    return (scramble(seed) >> 32) * count >> 32

cdef inline void* memory_of(object buffer) except? NULL:  # valid until the buffer is resized
    cdef Py_buffer view
    PyObject_GetBuffer(buffer, &view, PyBUF_SIMPLE)
    cdef void* start = view.buf
    PyBuffer_Release(&view)
    return start

cdef inline Bytes bytes_in(object buffer) except? NULL:
    return <Bytes>memory_of(buffer)

cdef inline Words words_in(object buffer) except? NULL:
    return <Words>memory_of(buffer)

cdef inline Longs longs_in(object buffer) except? NULL:
    return <Longs>memory_of(buffer)

cdef inline Reals reals_in(object buffer) except? NULL:
    return <Reals>memory_of(buffer)

cdef inline bytes copy_out(Bytes start, Count size):
    return (<char*>start)[:size]

cdef inline object exact(Huge value):
    return (<object><int64_t>(value >> 64) << 64) | <object><uint64_t>value
