"""A dimension formula, which is text or a Python function of the invariants."""

import hashlib
import inspect
from collections.abc import Callable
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


def _title(function: Any, names: list[str]) -> str:
    """With a digest of the code and its bound numbers, so that the shards of two lambdas are not merged."""

    def described(code: CodeType) -> object:
        constants = [described(each) if isinstance(each, CodeType) else each for each in code.co_consts]
        return code.co_code, code.co_names, [each for each in constants if not isinstance(each, frozenset)]

    inner = getattr(function, "func", function)
    bound = [each.default for each in inspect.signature(function).parameters.values()]
    bound += [*getattr(function, "args", ())]
    if inspect.isfunction(inner):
        variables = inspect.getclosurevars(inner)
        bound += [described(inner.__code__), *variables.nonlocals.values(), *variables.globals.values()]
    plain = [each for each in bound if isinstance(each, int | float | str | tuple)]
    digest = hashlib.sha256(repr(plain).encode()).hexdigest()[:8]
    return f"{getattr(inner, '__name__', type(inner).__name__)}({', '.join(names)}) {digest}"
