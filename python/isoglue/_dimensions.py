"""Tables of dimensions, and the dimension at every degree."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, SupportsIndex

from ._errors import Error, optional
from ._numbers import count
from ._polynomial import Polynomial, polynomial
from ._written import Listing


@dataclass(frozen=True)
class Dimension:
    """One entry of a table."""

    degree: int
    smoothness: int
    dimension: int
    polynomial_degree: int | None = None
    """The degree up to which the space has all polynomials, if that was asked for and it has the constants."""
    nearby: int | None = None
    """For rounded input, an estimate of the dimension to within its rounding, where there is a clear one."""


def entries(results: list[Any]) -> tuple[Dimension, ...]:
    return tuple(
        Dimension(
            each["degree"], each["smoothness"], each["dimension"], each.get("polynomial_degree"), each.get("nearby")
        )
        for each in results
    )


class Dimensions(Listing[Dimension]):
    """For each order in turn, the dimensions at the degrees as they were given."""

    def _read(self) -> Iterator[Dimension]:
        return iter(entries(self._data["results"]))

    def dim(self, d: SupportsIndex, r: SupportsIndex | None = None) -> int:
        """The entry at a degree, and at an order if the table has several."""
        degree, order = count(d, "d"), None if r is None else count(r, "r")
        found = [each.dimension for each in self if each.degree == degree and order in (None, each.smoothness)]
        if len(found) != 1:
            raise Error(f"the table has {len(found)} such entries", "give a degree and an order that it has")
        return found[0]


@dataclass(frozen=True)
class Series:
    """The dimension at every degree, for one order."""

    smoothness: int
    polynomial: Polynomial
    """The dimension as a polynomial in d."""
    start: int
    """The least degree from which the polynomial holds."""
    below: tuple[int, ...]
    """The dimensions before that, from the degree 0."""
    numerator: Polynomial
    """That of the series in t, over (1 - t)^3."""

    def dim(self, d: SupportsIndex) -> int:
        """The dimension at any degree."""
        degree = count(d, "d")
        return self.below[degree] if degree < self.start else int(self.polynomial(degree))

    def sympy(self) -> Any:
        """The sum of dim(d) t^d, as a rational function."""
        return self.numerator.sympy() / (1 - optional("sympy").Symbol("t")) ** 3


class Hilbert(Listing[Series]):
    """A series for each order, as they were given."""

    _NOUN = "series"

    def _read(self) -> Iterator[Series]:
        for each in self._data["results"]:
            in_d, in_t = polynomial(each["polynomial"], "d"), polynomial(each["numerator"], "t")
            yield Series(each["smoothness"], in_d, each["from"], tuple(each["below"]), in_t)
