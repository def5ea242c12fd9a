"""What the LP tells the other parts. Nothing here imports NumPy, which waits for the LP."""

from __future__ import annotations

from typing import Any


class RootPoint:
    """The LP's solution at the root, as NumPy arrays over the variables, while the LP is of use."""

    point: Any = None
    reluctance: Any = None  # the size of each reduced cost

    def loosened(self, part: float) -> Any:
        """The point, with a half for the variables that are free to change, and for this part more."""
        count = int((self.reluctance < 1e-7).sum() + part * (self.reluctance < float("inf")).sum())
        point = self.point.copy()
        point[self.reluctance.argsort(kind="stable")[:count]] = 0.5
        return point
