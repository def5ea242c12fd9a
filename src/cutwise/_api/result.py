"""What one call of the solver found, in the user's terms."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from cutwise._api.errors import UsageError
from cutwise._api.variables import Literal, Variables
from cutwise._base.outcome import Outcome, Status


class Result:
    """The answer of one call, which later calls never change. `result[x]` is the value of x, 0 or 1."""

    __slots__ = ("_outcome", "_variables")

    def __init__(self, outcome: Outcome, variables: Variables) -> None:
        self._outcome = outcome._replace(statistics=dict(outcome.statistics))
        self._variables = variables

    @property
    def status(self) -> Status:
        """How far the call got."""
        return self._outcome.status

    @property
    def objective(self) -> int | None:
        """The cost of the best solution. None without an objective or a solution."""
        return self._outcome.cost

    @property
    def bound(self) -> int | None:
        """No solution costs less. None without an objective, or if there is no solution."""
        return self._outcome.bound

    @property
    def core(self) -> tuple[Literal, ...] | None:
        """Assumptions that cannot all hold: empty if none is to blame, and None unless unsatisfiable."""
        core = self._outcome.core
        return None if core is None else tuple(map(self._variables.literal, core))

    @property
    def statistics(self) -> Mapping[str, int | float]:
        """`seconds`, and counters such as `conflicts`."""
        return MappingProxyType(self._outcome.statistics)

    def __getitem__(self, variable: Literal) -> int:
        code = self._variables.code(variable)
        values = self._outcome.values
        if values is None:
            raise UsageError(f"{variable} has no value: the status is {self.status.name}")
        return values[code >> 1] ^ (code & 1)

    def __repr__(self) -> str:
        details = {"objective": self.objective, "bound": self.bound, "core": self.core or None}
        known = [f"{name} {value}" for name, value in details.items() if value is not None]
        return f"<Result: {', '.join([self.status.name, *known])}>"
