"""The options that several calls share. The native half reads these attributes."""

import os
from collections.abc import Mapping
from typing import Literal, NamedTuple, SupportsIndex, TypeAlias, TypedDict

from ._errors import Error, unexpected
from ._numbers import Number, count, counts, flag, optional_count, text, word

Path: TypeAlias = str | os.PathLike[str]


class SpaceOptions(TypedDict, total=False):
    """The keywords that choose a space, beside its degree `d` and its order `r`.

    space: "full" (the default), "argyris", "bell", "brenner-sung" or "clough-tocher".
    regularity: The smoothness across the knots inside a patch, or "max" for d - 1. The default is r.
    vertex_smoothness: The order up to which all pieces at each vertex have the same derivatives.
    vanish: The order up to which the derivatives are zero along the boundary.
    pieces: The pieces along each edge of a Brenner-Sung element. The default is the fewest.
    """

    space: str
    regularity: SupportsIndex | Literal["max"] | None
    vertex_smoothness: SupportsIndex | None
    vanish: SupportsIndex | None
    pieces: SupportsIndex | None


class Spaces(NamedTuple):
    degrees: list[int] | None
    orders: list[int]
    space: str = "full"
    regularity: str | None = None
    vertex_smoothness: int | None = None
    vanish: int | None = None
    pieces: int | None = None


def spaces(degrees: list[int] | None, orders: list[int], options: SpaceOptions) -> Spaces:
    if not options:
        return Spaces(degrees, orders)
    known = SpaceOptions.__annotations__
    for name in options.keys() - known:
        raise Error(f"unknown keyword `{name}`", f"those of a space are: d, r, {', '.join(known)}")
    regularity = options.get("regularity")
    return Spaces(
        degrees,
        orders,
        word(options.get("space", "full"), "space"),
        None
        if regularity is None
        else text(regularity if isinstance(regularity, str) else count(regularity, "regularity")),
        *(optional_count(options.get(name), name) for name in ("vertex_smoothness", "vanish", "pieces")),
    )


def one_space(d: object, r: object, options: SpaceOptions) -> Spaces:
    return spaces(None if d is None else [count(d, "d")], [count(r, "r")], options)


def some(value: object, place: str) -> list[int]:
    """An empty list must not pass for the default."""
    if not (listed := counts(value, place)):
        raise Error("the list is empty", "give at least one number", place=place)
    return listed


class Geometry(NamedTuple):
    """What is done to a case on the way to its mesh, in this order."""

    set: tuple[tuple[str, str], ...] = ()
    snap: str | None = None
    slits: bool = False
    knots: int = 0
    refine: int = 0
    split: str | None = None
    nearby: bool | None = None


def assignments(*given: Mapping[str, Number] | None) -> tuple[tuple[str, str], ...]:
    values: dict[str, str] = {}
    for parameters in (each for each in given if each is not None):
        if not isinstance(parameters, Mapping):
            raise unexpected(parameters, 'a mapping such as {"x1": "3/8"}', "parameters")
        for key, value in parameters.items():
            if (name := word(str(key), "parameters")) in values:
                raise Error(f"the parameter `{name}` is given twice", "keep one of the values")
            values[name] = text(value, name)
    return tuple(values.items())


def geometry(
    parameters: Mapping[str, Number] | None = None,
    snap: Number | None = None,
    slits: object = None,
    knots: object = None,
    refine: object = None,
    split: object = None,
    nearby: object = None,
) -> Geometry:
    return Geometry(
        assignments(parameters),
        None if snap is None else text(snap, "snap"),
        slits is not None and flag(slits, "slits"),
        0 if knots is None else count(knots, "knots"),
        0 if refine is None else count(refine, "refine"),
        None if split is None else word(split, "split"),
        None if nearby is None else flag(nearby, "nearby"),
    )


def path(value: object, wanted: str = "a name or a path") -> str:
    if not isinstance(value, str | os.PathLike):
        raise unexpected(value, wanted)
    try:
        return os.fsdecode(os.fsencode(value))
    except UnicodeError:
        raise unexpected(value, wanted) from None
