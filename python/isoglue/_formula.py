"""A dimension formula, which is text or a Python function of the invariants."""

import hashlib
import inspect
import numbers
from collections.abc import Callable, Iterable
from functools import partial
from types import CodeType
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._errors import Error
from ._numbers import fraction, is_truth, text

Formula: TypeAlias = str | Callable[..., object]


class Prepared(NamedTuple):
    """What the library gets, and what answers its questions."""

    native: str | tuple[str, list[str]] | None
    answer: Callable[[list[str]], str] | None = None


def prepared(formula: Any) -> Prepared:
    if formula is None:
        return Prepared(None)
    if not callable(formula) or hasattr(formula, "free_symbols"):
        return Prepared(text(formula, "formula"))
    try:
        parameters = list(inspect.signature(formula).parameters.values())
    except (TypeError, ValueError):
        parameters = None
    if parameters is None or any(each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) for each in parameters):
        raise Error("the function does not name its arguments", "write it like lambda d, D0: D0 + 2*d", place="formula")
    # An argument with a default belongs to the user, as in `lambda d, k=k: ...`.
    names = [each.name for each in parameters if each.default is each.empty]
    for name in (each.name for each in parameters if each.name not in names and _native.is_invariant(each.name)):
        remedy = "drop the default to get the invariant, or rename the argument"
        raise Error(f"the argument `{name}` is named after an invariant, but has a default", remedy, place="formula")
    by_place = sum(each.kind is each.POSITIONAL_ONLY and each.default is each.empty for each in parameters)

    def answer(question: list[str]) -> str:
        values = [int(value) if value.denominator == 1 else value for value in map(fraction, question)]
        named = list(zip(names, values, strict=True))
        result = formula(*values[:by_place], **dict(named[by_place:]))
        place = f"formula at {', '.join(f'{name} = {value}' for name, value in named)}"
        if is_truth(result) != ("dim" in names):
            remedy = "return the dimension; or take `dim` as an argument, and return True or False"
            raise Error(f"the function returns {result!r:.60}", remedy, place=place)
        if "dim" in names:
            return str(int(bool(result)))
        written = text(result, place)
        if isinstance(result, float) and 0 < abs(result - round(result)) < 1e-6:
            raise Error(f"the function returns the rounded {written}", "compute with // or Fraction", place=place)
        return written

    return Prepared((_title(formula, names), names), answer)


def _described(value: Any, outer: tuple[int, ...] = ()) -> object:
    """Code and data in a form that is the same in every process. Other objects are left out."""
    if id(value) in outer:
        return None

    def each_of(parts: Iterable[Any]) -> list[object]:
        return [_described(part, (*outer, id(value))) for part in parts]

    if isinstance(value, numbers.Number | str):
        return str(value)
    if isinstance(value, tuple | list | dict):
        return each_of(value.items() if isinstance(value, dict) else value)
    if isinstance(value, set | frozenset):
        return sorted(map(repr, each_of(value)))
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, each_of(value.co_consts)
    if isinstance(value, partial):
        return each_of([value.func, value.args, value.keywords])
    if inspect.isfunction(value):
        # The globals of a library's function hold its caches, which differ between processes.
        variables = inspect.getclosurevars(value)
        used = {
            name: each
            for name, each in variables.globals.items()
            if not inspect.isfunction(each) or each.__module__ == value.__module__
        }
        bound = sorted({**used, **variables.nonlocals}.items())
        return each_of([value.__code__, value.__defaults__, value.__kwdefaults__, bound])
    return None


def _title(function: Any, names: list[str]) -> str:
    """With a digest of the code and its bound data, so that the shards of two lambdas are not merged."""
    defaults = [each.default for each in inspect.signature(function).parameters.values()]
    digest = hashlib.sha256(repr(_described([function, defaults])).encode()).hexdigest()[:8]
    inner = getattr(function, "func", function)
    return f"{getattr(inner, '__name__', type(inner).__name__)}({', '.join(names)}) {digest}"
