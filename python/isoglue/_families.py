"""Where a configuration with parameters becomes special."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._calls import Notices
from ._errors import optional
from ._numbers import fraction, fractions
from ._polynomial import Polynomial, polynomial
from ._written import Listing, Plot, drawing


def _expression(written: str) -> Any:
    """The library's sum of monomials. SymPy's parser would take a parameter `beta` or `E` for its own."""
    sympy = optional("sympy")

    def factor(text: str) -> Any:
        name, _, power = text.partition("^")
        return (sympy.Rational(fraction(name)) if name[0].isdigit() else sympy.Symbol(name)) ** int(power or 1)

    terms = re.findall(r"(-?) ?([^-+ ]+)", written)
    return sympy.Add(*((-1 if sign else 1) * sympy.Mul(*map(factor, term.split("*"))) for sign, term in terms))


@dataclass(frozen=True)
class Locus:
    """What holds for the regular pairs at which the equations vanish and the assumptions do not."""

    condition: str
    """What is special there, in words."""
    equations: tuple[str, ...]
    """Polynomials in the free parameters, written with + - * ^."""
    assumptions: tuple[str, ...]
    branch: str | None
    """None where the topology changes."""
    dimension: Polynomial | None
    """That of the C^1 space, from d = 2 on."""
    no_real_point: bool
    """Whether it is proved to have no real point. One without that proof may have none either."""

    def sympy(self) -> list[Any]:
        """The equations as expressions that equal 0, in the symbols of the parameters' names."""
        return [_expression(each) for each in self.equations]


def _locus(entry: Any) -> Locus:
    formula = entry["dimension_formula"]
    texts = tuple(entry["equations"]), tuple(entry["assumptions"])
    dimension = None if formula is None else polynomial(formula, "d")
    return Locus(entry["condition"], *texts, entry["branch"], dimension, entry["no_real_point"])


class Loci(Listing[Locus]):
    """The special loci of a pair with free parameters."""

    _NOUN = "locus"

    def _read(self) -> Iterator[Locus]:
        return map(_locus, self._data["loci"])

    @property
    def generic(self) -> Locus:
        """What holds off all of them."""
        return _locus(self._data["generic"])

    def plot(self) -> Plot:
        """The loci in the plane of two free parameters."""
        return drawing(self)


@dataclass(frozen=True)
class SpecialValue:
    """A real algebraic value of the parameter, and what holds there."""

    polynomial: Polynomial
    """Its minimal polynomial."""
    interval: tuple[Fraction, ...]
    """The ends of an interval in which it is the only root."""
    approx: float
    dimension: int
    branch: str | None
    geometry: str
    """Whether the mesh is proved regular there, in words."""

    def sympy(self) -> Any:
        """The value as an exact algebraic number."""
        sympy = optional("sympy")
        minimal, low = sympy.Poly(self.polynomial.sympy()), sympy.Rational(self.interval[0])
        return minimal.real_roots()[minimal.count_roots(sup=low) - (minimal.eval(low) == 0)]


class Sweep(Listing[SpecialValue]):
    """The special values of one parameter, in increasing order."""

    _NOUN = "special value"

    def __init__(self, answer: tuple[_native.Written, str], notices: Notices, parameter: str) -> None:
        super().__init__(answer, notices)
        self._parameter = parameter

    def _read(self) -> Iterator[SpecialValue]:
        for each in self._data["special"]:
            rest = (each[key] for key in ("approx", "dimension", "branch", "geometry"))
            yield SpecialValue(polynomial(each["polynomial"], self._parameter), fractions(each["interval"]), *rest)

    @property
    def dimension(self) -> int:
        """The generic dimension."""
        return int(self._data["generic"]["dimension"])

    @property
    def branch(self) -> str | None:
        """The generic branch, for a quadratic pair."""
        branch: str | None = self._data["generic"]["branch"]
        return branch
