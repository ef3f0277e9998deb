"""Bases, their functions, and checks."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _native, _options
from ._calls import Notices, run
from ._errors import Error, optional
from ._net import Net, nets
from ._numbers import Number, fraction, fractions, index, is_list, items, joined, optional_count, text, word
from ._polynomial import Polynomial, bernstein, polynomial, polynomials
from ._values import Jets, Value, Values, jets
from ._written import Plot, Result, Written, result

if TYPE_CHECKING:
    import scipy.sparse


class Check(Result):
    """Whether a table is smooth, independent and complete, by the definition. It is true if so."""

    def __bool__(self) -> bool:
        return self.ok

    @property
    def ok(self) -> bool:
        """Whether the table passed."""
        return bool(self._data["ok"])

    @property
    def reason(self) -> str | None:
        """The first thing that is wrong."""
        return self._optional("reason", str)

    @property
    def function(self) -> int | None:
        """The number of the function at fault, unless it is the table as a whole."""
        return self._optional("function", int)

    @property
    def interface(self) -> tuple[int, ...] | None:
        """The pieces at the edge or face where a condition fails."""
        return self._optional("interface", tuple)

    @property
    def order(self) -> int | None:
        """The order of the derivatives that disagree there."""
        return self._optional("order", int)


def _claim(r: object, space: object, pieces: object) -> tuple[int | None, str | None, int | None]:
    return optional_count(r, "r"), None if space is None else word(space, "space"), optional_count(pieces, "pieces")


class Basis(Written, Sequence["Function"]):
    """A sequence of labelled functions with exact Bernstein coefficients. `Mesh.basis` and `load_basis` make one."""

    def __init__(self, table: _native.Table, notices: Notices) -> None:
        self._table, self._notices = table, notices
        # Formats that are kept as text, because the library's reader passes over traces and functionals.
        self._texts: dict[str, str] = {}

    def __getstate__(self) -> dict[str, Any]:
        # Only JSON shows functionals, and only the bases of pairs have traces, which come first.
        has_traces = len(self) > 0 and self[0].trace is not None
        formats = [name for name in self.formats if name == "json" or (has_traces and name != "csv")]
        return {"_notices": self._notices, "_texts": {name: self._render(name) for name in formats}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _table=run(_native.Table.parse("pickle", state["_texts"]["json"].encode())))

    @property
    def _written(self) -> _native.Written:
        return self._table.written()

    def _render(self, format: str, enough: int | None = None) -> str:
        return self._texts[format][:enough] if format in self._texts else super()._render(format, enough)

    @cached_property
    def _kept_entries(self) -> Any:
        return json.loads(self._texts["json"])["functions"]

    def _entry(self, number: int) -> Any:
        return self._kept_entries[number] if self._texts else json.loads(run(self._table.entry(number)))

    @cached_property
    def _head(self) -> Any:
        head, sizes = run(self._table.head())
        return {**json.loads(head), "offsets": (0, *accumulate(sizes))}

    def __len__(self) -> int:
        return self._table.function_count()

    @overload
    def __getitem__(self, number: int) -> Function: ...
    @overload
    def __getitem__(self, number: slice) -> tuple[Function, ...]: ...
    def __getitem__(self, number: int | slice) -> Function | tuple[Function, ...]:
        if isinstance(number, slice):
            return tuple(Function(self, k) for k in range(len(self))[number])
        return Function(self, index(number, len(self), "function"))

    def __repr__(self) -> str:
        return f"<isoglue.Basis of {len(self)} functions of degree {self.degree}>"

    def __str__(self) -> str:
        return self.render("text").rstrip()

    def _repr_markdown_(self) -> str:
        return self._beginning("markdown")

    @property
    def degree(self) -> int:
        """The degree of the pieces."""
        return int(self._head["degree"])

    @property
    def smoothness(self) -> int:
        """The order r."""
        return int(self._head["smoothness"])

    @cached_property
    def nets(self) -> tuple[Net, ...]:
        """The polynomial pieces: the mesh's elements or, for a split space, their parts."""
        return nets(self._head["element"])

    @property
    def determining_set(self) -> tuple[tuple[int, ...], ...] | None:
        """For the kind "mds", the domain point `(element, i, j)` of each function."""
        points = self._head.get("determining_set")
        return None if points is None else tuple(map(tuple, points))

    @property
    def offsets(self) -> tuple[int, ...]:
        """The column of `sparse` at which each piece begins, and last the number of columns."""
        return tuple(self._head["offsets"])

    def sparse(self) -> scipy.sparse.csr_array:
        """The coefficients as the nearest floats: a row for each function, and the pieces' b_ij row after row."""
        starts, columns, _, values = run(self._table.matrix(self.offsets, False))
        matrix: scipy.sparse.csr_array = optional("scipy.sparse").csr_array(
            (values, columns, starts), shape=(len(self), self.offsets[-1]), dtype=float
        )
        return matrix

    def entries(self) -> dict[tuple[int, int], Fraction]:
        """The nonzero entries of `sparse` exactly, by row and column, as the matrices of SymPy and Sage take them."""
        starts, columns, values, _ = run(self._table.matrix(self.offsets, True))
        rows = enumerate(pairwise(starts))
        return {(row, columns[k]): fraction(values[k]) for row, (start, end) in rows for k in range(start, end)}

    def sympy(self) -> list[list[Any]]:
        """For each function, `Function.sympy`."""
        return [function.sympy() for function in self]

    def combination(self, weights: Iterable[Number] | Mapping[int, Number]) -> Function:
        """The sum of the functions times their weights: one for each, or a mapping from the numbers of some."""
        if isinstance(weights, Mapping):
            given = {index(number, len(self), "function"): weight for number, weight in weights.items()}
            if len(given) < len(weights):
                raise Error("a function is given twice", "count all from the start", place="weights")
            weights = [given.get(number, 0) for number in range(len(self))]
        return Basis(run(self._table.combination([text(each, "weights") for each in items(weights, "weights")])), [])[0]

    def check(
        self, r: SupportsIndex | None = None, *, space: str | None = None, pieces: SupportsIndex | None = None
    ) -> Check:
        """Holds the table against the definition, by code that shares nothing with its construction.

        With another order `r`, completeness is tested only if `space` is given.
        """
        return result(Check, self._table.check(_claim(r, space, pieces)))

    def plot(self, functions: SupportsIndex | Iterable[SupportsIndex] = ()) -> Plot:
        """The functions with these numbers. Without any, the pieces, with a determining set marked on them."""
        numbers = items(functions, "functions") if is_list(functions) else [functions]
        return Plot(run(self._table.plot([index(each, len(self), "function") for each in numbers])), [])

    def gallery(self) -> Plot:
        """All functions that are not interior to an element."""
        return Plot(run(self._table.plot(None)), [])


@dataclass(frozen=True)
class Trace:
    """What an interface function of a pair is along the edge, in the parameter v."""

    theta: Polynomial
    """Its values."""
    omega: Polynomial
    """gamma times its derivative along the normal (dF/dv)^perp."""
    eta: tuple[Polynomial, ...]
    """Its derivative by u on each side."""


@dataclass(frozen=True, repr=False)
class Function:
    """A function of a basis, a combination, or a solver's result. A notebook shows its picture."""

    _basis: Basis
    _number: int

    def __reduce__(self) -> tuple[Any, ...]:
        return Function, (self._basis, self._number)

    def __repr__(self) -> str:
        return f"<isoglue.Function {self.label!r}>"

    def _repr_svg_(self) -> str | None:
        return None if self._basis._table.is_volume() else Plot._shown(self.plot)

    @cached_property
    def _entry(self) -> Any:
        return self._basis._entry(self._number)

    @cached_property
    def _pieces(self) -> dict[int, Any]:
        return {piece["element"]: piece["coefficients"] for piece in self._entry["pieces"]}

    @cached_property
    def _spline(self) -> _native.Spline:
        return run(self._basis._table.spline(self._number))

    @property
    def label(self) -> str:
        """The parameter or functional that the function belongs to, and where."""
        return self._basis._table.label(self._number) or ""

    @property
    def support(self) -> tuple[int, ...]:
        """The pieces on which it is not zero."""
        return tuple(self._pieces)

    @property
    def nets(self) -> tuple[Net, ...]:
        """The geometry of all pieces."""
        return self._basis.nets

    @property
    def trace(self) -> Trace | None:
        """That of an interface function of a pair."""
        if "theta" not in (entry := self._entry):
            return None
        return Trace(polynomial(entry["theta"], "v"), polynomial(entry["omega"], "v"), polynomials(entry["eta"], "v"))

    @property
    def functional(self) -> dict[str, Any] | None:
        """In a nodal basis, the `kind`, `point`, directions and owner of the functional to which it is dual."""
        if (entry := self._entry.get("functional")) is None:
            return None
        return {key: fractions(value) if isinstance(value, list) else value for key, value in entry.items()}

    def coefficients(self, element: SupportsIndex) -> tuple[tuple[Any, ...], ...]:
        """The Bernstein coefficients on a piece as Fractions, laid out like its points: [i][j], in a cell [i][j][k].

        On a rational piece, the function is their polynomial over the weight function.
        """
        number = index(element, len(self._basis._head["element"]), "element")
        if number not in self._pieces:
            return self.nets[number]._zeros(self._basis.degree)
        return tuple(fractions(self._pieces[number]))

    @overload
    def sympy(self, element: None = None) -> list[Any]: ...
    @overload
    def sympy(self, element: SupportsIndex) -> Any: ...
    def sympy(self, element: SupportsIndex | None = None) -> Any:
        """The function on each piece, or on one, in that piece's parameters: the symbols u and v, and w in a cell.

        `nets[k].sympy()` is the map from those to x and y.
        """
        if element is None:
            return [self.sympy(k) for k in range(len(self.nets))]
        number = index(element, len(self.nets), "element")
        if number not in self._pieces:
            return optional("sympy").Integer(0)
        return self.nets[number]._over_weight(bernstein(self.coefficients(number), self.nets[number]._depth))

    def __call__(self, x: Any, y: Any = None, *, outside: float | None = None) -> Any:
        """The value in floats, as for `jets`."""
        return self.jets(x, y, outside=outside).value

    def jets(self, x: Any, y: Any = None, *, outside: float | None = None) -> Jets:
        """The value, gradient and Hessian in floats, at points of the plane.

        Give x and y as numbers, lists or NumPy arrays that broadcast; or points alone, with x and y along the last
        axis. A point that is not on the mesh is refused, unless `outside` is given for it, such as `math.nan`. On an
        edge, the Hessian is that of the first piece.
        """
        return jets(self._spline, x, y, outside)

    def at(self, element: SupportsIndex, *parameters: Number) -> Value[Fraction]:
        """The exact value, gradient and Hessian at the parameters u and v of a piece, and w in a cell."""
        return self.at_parameters([(element, *parameters)])[0]

    def at_parameters(self, points: Iterable[Iterable[Any]]) -> Values:
        """As `at`, for each `(element, u, v)`."""
        size, rows = len(self._basis._head["element"]), [items(each, "points") for each in items(points, "points")]
        # In an array of floats, the number of the element is one too.
        texts = [joined([*(index(_whole(k), size, "element") for k in row[:1]), *row[1:]], "points") for row in rows]
        return result(Values, self._basis._table.values(self._number, texts))

    def plot(self) -> Plot:
        """Its picture."""
        return self._basis.plot(self._number)


def _whole(number: Any) -> Any:
    return int(number) if isinstance(number, float) and number.is_integer() else number


class NotUnisolvent(Error):
    """The functionals have no dual basis. It holds the witnesses."""

    def __init__(self, witness: str) -> None:
        self._witness = json.loads(witness)
        super().__init__(self._witness["reason"], "see this error's `dependency` and `function` for what to change")
        self.args = (witness,)

    @property
    def dependency(self) -> tuple[Fraction, ...] | None:
        """A factor for each functional, not all zero, with which their sum vanishes on the whole space."""
        return None if self._witness["dependency"] is None else tuple(fractions(self._witness["dependency"]))

    @property
    def function(self) -> Function | None:
        """A nonzero function of the space that all functionals annihilate."""
        if self._witness["table"] is None:
            return None
        return Basis(run(_native.Table.parse("witness", json.dumps(self._witness["table"]).encode())), [])[0]


def load_basis(path: _options.Path) -> Basis:
    """Reads a table in JSON. Labels and coefficients are kept, but not the traces and functionals."""
    return Basis(run(_native.Table.parse(*run(_native.read_file(_options.path(path))))), [])


def check(
    table: Basis | _options.Path,
    r: SupportsIndex | None = None,
    *,
    space: str | None = None,
    pieces: SupportsIndex | None = None,
) -> Check:
    """As `Basis.check`, also for the file of a table."""
    if isinstance(table, Basis):
        return table.check(r, space=space, pieces=pieces)
    return result(Check, _native.check_table(_options.path(table, "a basis or a path"), _claim(r, space, pieces)))
