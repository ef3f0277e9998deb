"""The gluing functions and the cases of interfaces."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from ._dimensions import Dimension, entries
from ._errors import optional
from ._numbers import Point, fraction, fractions
from ._polynomial import Polynomial, polynomial, polynomials
from ._written import Listing


@dataclass(frozen=True)
class Quotient:
    """A rational function."""

    numerator: Polynomial
    denominator: Polynomial

    def sympy(self) -> Any:
        """The same in SymPy."""
        return self.numerator.sympy() / self.denominator.sympy()


@dataclass(frozen=True)
class Interface:
    """An edge between two elements, in the notation of Grošelj, Kapl, Knez, Takacs and Vitrih (2024).

    The case is None above the geometry degree 2. With weights or on a surface, so are the gluing functions.
    """

    elements: tuple[int, ...]
    ends: tuple[Point, ...]
    """The points at v = 0 and v = 1."""
    case: str | None
    """"a", "b" or "c"."""
    branch: str | None
    """"prop3-1", "prop3-2", "prop5-1", "prop5-2", "lemma8" or "lemma9"."""
    subcase: str | None
    kappa: int | None
    alpha_tilde: tuple[Polynomial, ...] | None
    """One for each element."""
    gamma: Polynomial | None
    beta: Polynomial | None
    alpha: Polynomial | None
    dimension_formula: Polynomial | None
    """The C^1 dimension of these two elements alone, from their geometry degree on."""
    rho: tuple[tuple[Quotient, ...], ...]
    """From the order 1 on, the coefficient of u^k in both components of the reparameterization."""

    def sympy(self) -> dict[str, Any]:
        """The polynomials that it has, by their names."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        found = {name: value.sympy() for name, value in values.items() if isinstance(value, Polynomial)}
        return found | ({"alpha_tilde": [each.sympy() for each in self.alpha_tilde]} if self.alpha_tilde else {})


@dataclass(frozen=True)
class Face:
    """A face between two cells."""

    elements: tuple[int, ...]
    corners: tuple[Point, ...]
    gluing: dict[str, dict[tuple[int, int], Fraction]]
    """alpha_1, alpha_2, beta_1, beta_2 and their gcd gamma, each as the factors of v^j w^k by (j, k)."""

    def sympy(self) -> dict[str, Any]:
        """The gluing functions in the symbols v and w."""
        sympy = optional("sympy")
        v, w = sympy.symbols("v w")
        return {
            name: sympy.Add(*(sympy.sympify(factor) * v**j * w**k for (j, k), factor in terms.items()))
            for name, terms in self.gluing.items()
        }


def _interface(entry: Any) -> Interface:
    def given(key: str, variable: str = "v") -> Polynomial | None:
        return None if entry.get(key) is None else polynomial(entry[key], variable)

    def quotient(part: Any) -> Quotient:
        return Quotient(polynomial(part["numerator"], "v"), polynomial(part["denominator"], "v"))

    return Interface(
        elements=tuple(entry["elements"]),
        ends=fractions(entry["ends"]),
        **{key: entry[key] for key in ("case", "branch", "subcase", "kappa")},
        alpha_tilde=entry["alpha_tilde"] and polynomials(entry["alpha_tilde"], "v"),
        gamma=given("gamma"),
        beta=given("beta"),
        alpha=given("alpha"),
        dimension_formula=given("dimension_formula", "d"),
        rho=tuple((quotient(jet["u"]), quotient(jet["v"])) for jet in entry.get("rho", [])),
    )


def _face(entry: Any) -> Face:
    names = "alpha_1", "alpha_2", "beta_1", "beta_2", "gamma"
    gluing = {name: {(j, k): fraction(factor) for j, k, factor in entry[name]} for name in names}
    return Face(tuple(entry["elements"]), fractions(entry["corners"]), gluing)


class Classification(Listing[Any]):
    """The interfaces that were worked out: `Interface`s of a mesh, or `Face`s of a volume."""

    _NOUN = "interface"

    def _read(self) -> Iterator[Interface | Face]:
        return (_face(each) if "corners" in each else _interface(each) for each in self._data["interfaces"])

    @property
    def interfaces(self) -> tuple[Interface, ...]:
        """Those of a mesh."""
        return tuple(each for each in self if isinstance(each, Interface))

    @property
    def faces(self) -> tuple[Face, ...]:
        """Those of a volume."""
        return tuple(each for each in self if isinstance(each, Face))

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        """At the degrees that were asked for."""
        return entries(self._data["results"])
