"""The control nets of a mesh or a table."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._errors import optional
from ._numbers import fractions
from ._polynomial import bernstein


@dataclass(frozen=True)
class Net:
    """A Bézier element. `Mesh` takes it back as one."""

    points: tuple[Any, ...]
    """points[i][j] is the control point C_ij as a tuple of Fractions; in a cell, points[i][j][k]."""
    weights: tuple[Any, ...] | None = None
    """Those of a rational element, laid out like the points."""

    @property
    def _depth(self) -> int:
        return 3 if isinstance(self.points[0][0][0], tuple) else 2

    def _zeros(self, degree: int) -> tuple[Any, ...]:
        """The coefficients of zero, laid out like the points."""
        shrinks = len(self.points[-1]) == 1

        def nested(size: int, depth: int) -> tuple[Any, ...]:
            return tuple(nested(size - k * shrinks, depth - 1) if depth > 1 else Fraction(0) for k in range(size))

        return nested(degree + 1, self._depth)

    def _over_weight(self, expression: Any) -> Any:
        return expression / bernstein(self.weights, self._depth) if self.weights else expression

    def sympy(self) -> Any:
        """The geometry map, as a column in the symbols u and v, and w in a cell."""
        axes = range(3 if self._depth == 3 else len(self.points[0][0]))
        parts = [self._over_weight(bernstein(self.points, self._depth, self.weights, axis)) for axis in axes]
        return optional("sympy").Matrix(parts)


def nets(elements: list[Any]) -> tuple[Net, ...]:
    return tuple(
        Net(fractions(each["points"]), fractions(each["weights"]) if "weights" in each else None) for each in elements
    )
