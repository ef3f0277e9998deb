"""The arguments of `Mesh` on their way to the library's case builder, which validates them."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, SupportsIndex, TypedDict

from ._errors import Error
from ._net import Net
from ._numbers import is_list, text, word

_DEEPEST = 16
_SHORT_BITS = 64
_ARGUMENTS = {"element": "elements", "patch": "patches", "functional": "functionals"}


class Element(TypedDict, total=False):
    """An `[[element]]` of a case, with the `weights` of a rational one laid out like its `points`."""

    points: Any
    weights: Any


class Patch(Element, total=False):
    """A `[[patch]]` of a case: a B-spline or NURBS patch with a vector of `knots` for each direction."""

    knots: Any


class Rule(TypedDict, total=False):
    """A `[[smooth]]` or `[[vanish]]` of a case: an `order` for some `edges` or `vertices`.

    These are lists; or "all" or "interior" for vertices, and "boundary" for the edges of `vanish`. A vertex, or an end
    of an edge, is a point or a number in `vertices`. Where one fits several, `elements` chooses.
    """

    order: SupportsIndex
    edges: Any
    vertices: Any
    elements: Any


class Functional(TypedDict, total=False):
    """A `[[functional]]` of a case: the value `at` a point or a vertex, or the derivative `along` vectors in turn."""

    at: Any
    along: Any


def _inside(step: str, error: Error) -> Error:
    """Places are put together on the way out, since a loop over many small meshes would notice them on the way in."""
    return Error(error.cause, error.remedy, place=step + (error.place or ""))


def _plain_list(parts: Iterable[Any], depth: int) -> list[Any]:
    if depth > _DEEPEST:
        raise Error("it is nested too deeply", "give nested lists of numbers")
    copy: list[Any] = []
    try:
        for part in parts:
            if (kind := type(part)) is Fraction:
                copy.append(text(part))
            else:
                copy.append(_plain_list(part, depth + 1) if kind is tuple or kind is list else _plain(part, depth + 1))
    except Error as error:
        raise _inside(f"[{len(copy)}]", error) from None
    return copy


def _plain_table(entries: Mapping[Any, Any], depth: int) -> dict[str, Any]:
    copy = {}
    for key, part in entries.items():
        try:
            copy[word(str(key), None)] = _plain(part, depth + 1)
        except Error as error:
            raise _inside(f".{key}" if depth else _ARGUMENTS.get(key, key), error) from None
    return copy


def _plain(value: Any, depth: int) -> Any:
    """A copy in lists, dicts, strings, ints and floats, which later changes of the original do not reach."""
    if type(value) is float or (type(value) is int and value.bit_length() <= _SHORT_BITS):
        return value
    if type(value) is list:
        return _plain_list(value, depth)
    if isinstance(value, Net):
        value = {key: part for key, part in vars(value).items() if part}
    if isinstance(value, Mapping) and depth <= _DEEPEST:
        return _plain_table(value, depth)
    if hasattr(value, "denominator") or not is_list(value):
        # Outside a raw string, the beginning of LaTeX's fraction is a form feed.
        return text(value).replace("\frac", r"\frac")
    if getattr(value, "is_Matrix", False) and 1 not in value.shape:
        value = value.tolist()
    # `tolist` would widen a float32, and so change its shortest decimal.
    elif (kind := getattr(value, "dtype", None)) is not None and (kind.kind in "iu" or kind == "float64"):
        return value.tolist()
    return _plain_list(value, depth)


def keys(**given: Any) -> dict[str, Any]:
    """The keys of a case that are not None."""
    return _plain_table({key: value for key, value in given.items() if value is not None}, 0)


def elements(nets: Iterable[Any]) -> list[Any]:
    return [net if isinstance(net, Net | Mapping) else {"points": net} for net in nets]
