"""The errors and rates of an approximation on a sequence of meshes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _native
from ._basis import Function
from ._calls import Notices
from ._values import Value, float_value
from ._written import Listing, Plot, drawing


class Norms(NamedTuple):
    """A number for each norm, or None where it is not defined."""

    linf: float | None
    l2: float | None
    h1: float | None
    h2: float | None


@dataclass(frozen=True)
class Level:
    """The outcome on one mesh. A plate under a load has no errors."""

    level: int
    dofs: int
    h: float
    """The longest edge."""
    errors: Norms
    relative: Norms
    """The errors over the norms of the exact function."""
    rates: Norms
    """From the level before."""
    values: tuple[Value[float], ...]
    """The spline at the points `at`."""


def _norms(entry: Any) -> Norms:
    return Norms(*map(entry.get, Norms._fields))


class Study(Listing[Level]):
    """The levels of an interpolation, a projection or a biharmonic problem."""

    _NOUN = "level"

    def __init__(self, answer: tuple[_native.Written, str], notices: Notices, solution: Function) -> None:
        super().__init__(answer, notices)
        self.solution = solution
        """The spline of the last level. Its coefficients are exactly the solver's floats."""

    def _read(self) -> Iterator[Level]:
        for each in self._data["levels"]:
            norms = _norms(each), _norms(each.get("relative", {})), _norms(each.get("rates", {}))
            yield Level(each["level"], each["dofs"], each["h"], *norms, tuple(map(float_value, each["values"])))

    def plot(self) -> Plot:
        """The errors against h."""
        return drawing(self)
