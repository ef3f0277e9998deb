"""The value, gradient and Hessian of a function: exactly at parameters, and in floats at points of the plane."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from . import _native
from ._calls import run
from ._errors import Error, optional, unexpected
from ._numbers import fractions, is_list, real
from ._written import Listing

T = TypeVar("T", float, Fraction)


@dataclass(frozen=True)
class Value(Generic[T]):
    """A function at one point of an element, with its derivatives by x, y and z."""

    element: int
    value: T
    gradient: tuple[T, ...]
    hessian: tuple[tuple[T, ...], ...]


def float_value(entry: Any) -> Value[float]:
    return Value(entry["element"], entry["value"], tuple(entry["gradient"]), tuple(map(tuple, entry["hessian"])))


class Values(Listing[Value[Fraction]]):
    """A function at several parameter points, exactly."""

    _NOUN = "point"

    def _read(self) -> Iterator[Value[Fraction]]:
        for each in self._data["values"]:
            yield Value(each["element"], *(fractions(each["exact"][key]) for key in ("value", "gradient", "hessian")))


class Jets(NamedTuple):
    """Floats, lists or NumPy arrays, as the points were. The gradient adds an axis of length 2, and the Hessian two."""

    value: Any
    gradient: Any
    hessian: Any


# The value, the gradient and the rows of the Hessian.
_ENTRIES = 7
_POINTS = "x and y, or points whose last axis has the length 2"


def jets(spline: _native.Spline, x: Any, y: Any, outside: object) -> Jets:
    filler = None if outside is None else real(outside, "outside")
    if any(hasattr(each, "__array__") and is_list(each) for each in (x, y)):
        return _at_array(spline, x, y, filler)
    if y is None:
        if not is_list(x):
            raise unexpected(x, _POINTS)
        points = list(x)
        is_single = bool(points) and not is_list(points[0])
    else:
        is_single = not (is_list(x) or is_list(y))
        columns = [list(each) if is_list(each) else None for each in (x, y)]
        sizes = {len(column) for column in columns if column is not None}
        if len(sizes) > 1:
            raise Error("x and y differ in length", "give as many of each, or one number")
        size = max(sizes, default=1)
        points = [x, y] if is_single else list(zip(columns[0] or [x] * size, columns[1] or [y] * size, strict=True))
    coordinates = array("d")
    for point in [points] if is_single else points:
        if not is_list(point) or len(point := list(point)) != 2:
            raise unexpected(point, _POINTS)
        coordinates.extend(real(each, "point") for each in point)
    flat = array("d", run(spline.jets(coordinates.tobytes(), filler)))
    rows = [flat[k : k + _ENTRIES].tolist() for k in range(0, len(flat), _ENTRIES)]
    parts = [row[0] for row in rows], [row[1:3] for row in rows], [[row[3:5], row[5:]] for row in rows]
    return Jets(*(part[0] if is_single else part for part in parts))


def _at_array(spline: _native.Spline, x: Any, y: Any, filler: float | None) -> Jets:
    numpy = optional("numpy")
    try:
        points = numpy.asarray(x) if y is None else numpy.stack(numpy.broadcast_arrays(x, y), axis=-1)
        if points.dtype.kind not in "iufO" or points.shape[-1] != 2:
            raise TypeError(f"they have the shape {points.shape} and the type {points.dtype}")
        coordinates = points.astype(float).tobytes()
    except (TypeError, ValueError, OverflowError) as error:
        raise Error(f"these are no points of the plane: {error}", f"give {_POINTS}") from None
    shape = points.shape[:-1]
    flat = numpy.frombuffer(run(spline.jets(coordinates, filler))).reshape(*shape, _ENTRIES)
    return Jets(flat[..., 0].copy(), flat[..., 1:3].copy(), flat[..., 3:].reshape(*shape, 2, 2).copy())
