"""Python's lists and arrays as the JSON of a case, so that one reader validates every mesh."""

import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, SupportsIndex, TypedDict

from ._errors import Error, unexpected
from ._net import Net
from ._numbers import is_list, text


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


def _plain(value: Any) -> Any:
    """What JSON has no form for."""
    if type(value) is Fraction:
        return str(value)
    if hasattr(value, "denominator"):
        return text(value)
    if isinstance(value, Net):
        return {key: part for key, part in vars(value).items() if part}
    if isinstance(value, Mapping):
        return dict(value)
    if not is_list(value):
        return text(value)
    if getattr(value, "is_Matrix", False):
        return list(value) if value.cols == 1 or value.rows == 1 else value.tolist()
    # `tolist` would widen a float32, and so change its shortest decimal.
    kind = getattr(value, "dtype", None)
    return value.tolist() if kind is not None and (kind.kind in "iu" or kind == "float64") else list(value)


# Python writes no longer integer, and the library reads none that long.
_MOST_DIGITS = 4300
_ENCODER = json.JSONEncoder(default=_plain, allow_nan=False, check_circular=False, separators=(",", ":"))


def _blame(value: Any, place: str, depth: int = 0) -> None:
    """Raises for the first entry that is no number."""
    if isinstance(value, Mapping):
        parts = [(f"{place}.{key}", part) for key, part in value.items()]
    elif is_list(value):
        parts = [(f"{place}[{k}]", part) for k, part in enumerate(value)]
    else:
        parts = []
        if not isinstance(value, Net) and len(text(value, place)) > _MOST_DIGITS and isinstance(value, int | Fraction):
            raise unexpected(value, "a shorter number", place)
    for inner, part in parts if depth < 8 else []:
        _blame(part, inner, depth + 1)


def encoded(document: Mapping[str, Any]) -> bytes:
    try:
        return _ENCODER.encode(document).encode()
    except (TypeError, ValueError, RecursionError) as error:
        for key, value in document.items():
            _blame(value, _ARGUMENTS.get(key, key))
        raise (error if isinstance(error, Error) else Error(str(error), "give nested lists of numbers")) from None


def elements(nets: Iterable[Any]) -> list[Any]:
    return [net if isinstance(net, dict | Net | Mapping) else {"points": net} for net in nets]


_TOKEN = re.compile(rb'"(?:[^"\\]|\\.)*":?|[\[\]{},]')
_POSITION = re.compile(r"line 1, column (\d+)")
_ARGUMENTS = {"element": "elements", "patch": "patches", "functional": "functionals"}


def _place(content: bytes, offset: int) -> str:
    """The keys and indices of the value that begins at this offset."""
    steps: list[int | str] = []
    for token in _TOKEN.findall(content, 0, offset):
        if token in (b"[", b"{"):
            steps.append(0 if token == b"[" else "")
        elif token in (b"]", b"}"):
            steps.pop()
        elif token == b"," and isinstance(steps[-1], int):
            steps[-1] += 1
        elif token.endswith(b":"):
            steps[-1] = json.loads(token[:-1])
    first, *rest = steps or ["Mesh()"]
    return _ARGUMENTS.get(str(first), str(first)) + "".join(f"[{k}]" if isinstance(k, int) else f".{k}" for k in rest)


def relocated(message: str, content: bytes) -> str:
    """The user never saw the JSON, so its columns become the arguments that they came from."""
    return _POSITION.sub(lambda found: _place(content, int(found[1]) - 1), message)


def check_no_vertex_numbers(tables: Mapping[str, list[Any]]) -> None:
    """A finished mesh has forgotten the numbers of its vertices, or has others."""

    def listed(value: Any) -> list[Any]:
        return value if isinstance(value, list) else []

    for table in (each for given in tables.values() for each in given if isinstance(each, dict)):
        ends = [end for edge in listed(table.get("edges")) for end in listed(edge)]
        for vertex in [*ends, *listed(table.get("vertices")), table.get("at", [])]:
            if not isinstance(vertex, list):
                remedy = "give its point, or pass the rule to Mesh() together with the vertices"
                raise Error(f"the vertex {vertex} is given by a number", remedy)
