"""Polynomials as the library gives them, and their forms in SymPy."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._calls import run
from ._errors import optional
from ._numbers import Number, fraction, fractions, text


@dataclass(frozen=True, repr=False)
class Polynomial:
    """A polynomial in one variable. Call it for an exact value, and do algebra on `sympy()`."""

    coefficients: tuple[Fraction, ...]
    """From the constant term up. Zero has none."""
    variable: str

    @property
    def degree(self) -> int | None:
        """None for zero."""
        return len(self.coefficients) - 1 if self.coefficients else None

    def __call__(self, at: Number) -> Fraction:
        return fraction(run(_native.evaluate([text(each) for each in self.coefficients], text(at))))

    def sympy(self) -> Any:
        """An expression in the symbol of this variable's name."""
        sympy = optional("sympy")
        symbol = sympy.Symbol(self.variable)
        return sympy.Add(*(sympy.sympify(each) * symbol**power for power, each in enumerate(self.coefficients)))

    _sympy_ = sympy

    def _written(self, is_latex: bool) -> str:
        name = self.variable
        if is_latex and len(name) > 1:
            name = "\\mathit{" + name.replace("_", "\\_") + "}"
        terms = []
        for power, each in reversed(list(enumerate(self.coefficients))):
            size = text(abs(each))
            if "(" in size:
                size = f"({optional('sympy').latex(optional('sympy').sympify(abs(each))) if is_latex else size})"
            elif is_latex and "/" in size:
                size = "\\frac{" + size.replace("/", "}{") + "}"
            monomial = name if power == 1 else f"{name}^{{{power}}}" if is_latex else f"{name}^{power}"
            term = size if power == 0 else monomial if size == "1" else f"{size}{' ' if is_latex else '*'}{monomial}"
            terms += ["-" if each < 0 else "+", term] if each else []
        return "-" * (terms[0] == "-") + " ".join(terms[1:]) if terms else "0"

    def __repr__(self) -> str:
        return self._written(is_latex=False)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._written(is_latex=True)}$"


def polynomial(written: list[str], variable: str) -> Polynomial:
    return Polynomial(fractions(written), variable)


def polynomials(written: list[list[str]], variable: str) -> tuple[Polynomial, ...]:
    return tuple(polynomial(each, variable) for each in written)


def _indexed(nested: Any, depth: int) -> Iterator[tuple[tuple[int, ...], Any]]:
    for k, part in enumerate(nested):
        yield from (((k, *rest), entry) for rest, entry in (_indexed(part, depth - 1) if depth > 1 else [((), part)]))


def bernstein(nested: Any, depth: int, weights: Any = None, axis: int | None = None) -> Any:
    """The SymPy polynomial in u, v and w that a table's nested coefficients stand for, each times its weight.

    With an `axis` they are points, of which that coordinate is taken.
    """
    sympy = optional("sympy")
    degree, symbols, entries = len(nested) - 1, sympy.symbols("u v w")[:depth], dict(_indexed(nested, depth))
    factors = dict(_indexed(weights, depth)) if weights else {}

    def member(at: tuple[int, ...]) -> Any:
        if (degree,) * depth in entries:
            return sympy.prod(
                sympy.binomial(degree, k) * t**k * (1 - t) ** (degree - k) for t, k in zip(symbols, at, strict=True)
            )
        powers = zip((*symbols, 1 - sum(symbols)), (*at, degree - sum(at)), strict=True)
        return sympy.factorial(degree) * sympy.prod(t**k / sympy.factorial(k) for t, k in powers)

    values = {at: (entry if axis is None else entry[axis]) * factors.get(at, 1) for at, entry in entries.items()}
    if not all(isinstance(value, Fraction) for value in values.values()):
        return sympy.expand(sympy.Add(*(member(at) * sympy.sympify(value) for at, value in values.items())))
    terms = (sympy.Poly(member(at), *symbols) * sympy.Rational(value) for at, value in values.items() if value)
    return sum(terms, sympy.Poly(0, *symbols)).as_expr()
