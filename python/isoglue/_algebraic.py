"""Irrational numbers as the library gives them, and their forms in SymPy."""

from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from typing import Any

from . import _native
from ._calls import run
from ._errors import optional
from ._numbers import Irrational, fraction, text


def _value(expression: str) -> Any:
    return fraction(run(_native.evaluate([expression], "0")))


@total_ordering
@dataclass(frozen=True, repr=False, eq=False)
class Algebraic(Irrational):
    """An irrational result, in the place where a rational one is a Fraction.

    It prints like `(1 + sqrt(5))/2`, and every call takes it back. Arithmetic and comparisons with others, with ints
    and with Fractions are exact, and a result that is rational is a Fraction.
    """

    expression: str
    """As a case file would have it."""

    def __repr__(self) -> str:
        return self.expression

    def __float__(self) -> float:
        return run(_native.nearest_float(self.expression))

    def sympy(self) -> Any:
        """The same number in SymPy."""
        sympy = optional("sympy")

        def root(polynomial: Any, near: Any) -> Any:
            return min(sympy.real_roots(polynomial), key=lambda each: abs(each - near))

        return sympy.sympify(self.expression, locals={"root": root}, rational=True)

    _sympy_ = sympy

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {optional('sympy').latex(self.sympy())}$"

    def _with(self, other: object, form: str) -> Any:
        if not isinstance(other, int | Fraction | Algebraic):
            return NotImplemented
        return _value(form.format(own=f"({self})", other=f"({text(other)})"))

    def __add__(self, other: object) -> Any:
        return self._with(other, "{own} + {other}")

    def __sub__(self, other: object) -> Any:
        return self._with(other, "{own} - {other}")

    def __rsub__(self, other: object) -> Any:
        return self._with(other, "{other} - {own}")

    def __mul__(self, other: object) -> Any:
        return self._with(other, "{own} * {other}")

    def __truediv__(self, other: object) -> Any:
        return self._with(other, "{own} / {other}")

    def __rtruediv__(self, other: object) -> Any:
        return self._with(other, "{other} / {own}")

    def __pow__(self, other: object) -> Any:
        return self._with(other, "{own} ^ {other}")

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Any:
        return 0 - self

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            return NotImplemented
        return self.expression == other.expression or (float(self) == float(other) and self - other == 0)

    def __lt__(self, other: "int | Fraction | Algebraic") -> bool:
        if not isinstance(other, int | Fraction | Algebraic):
            return NotImplemented
        return run(_native.is_less(self.expression, text(other)))

    def __hash__(self) -> int:
        # Equal numbers may be written differently, and have the same nearest float.
        return hash(float(self))
