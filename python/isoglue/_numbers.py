"""Exact numbers on their way to the library and back, which is as text."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias, cast

from ._errors import Error, MissingIndexError, unexpected

Number: TypeAlias = str | SupportsFloat
"""An exact number, or an expression. A float means its shortest decimal."""
Counts: TypeAlias = SupportsIndex | Iterable[SupportsIndex]
Point: TypeAlias = tuple[Fraction, ...]

_NUMBER = 'a finite real number, such as 3, 0.25, Fraction(1, 3) or "7/30"'
# Python refuses to convert between long integers and text, but Decimal does not. The limit is never set lower.
_SAFE_DIGITS = 640
_LONGEST_LIST = 1_000_000


class Irrational:
    """What `Algebraic` is to this module, which it needs in turn."""

    expression: str


def _digits(value: int) -> str:
    return str(value) if value.bit_length() < 3 * _SAFE_DIGITS else str(Decimal(value))


def _quotient(numerator: int, denominator: int) -> str:
    return _digits(numerator) if denominator == 1 else f"{_digits(numerator)}/{_digits(denominator)}"


def is_truth(value: object) -> bool:
    """Whether it is a bool of Python, NumPy or SymPy."""
    return type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse")


def text(value: Any, place: str | None = None) -> str:
    """A number or an expression as the library reads it."""
    if type(value) is Fraction:
        try:
            return str(value)
        except ValueError:
            return _quotient(*value.as_integer_ratio())
    if isinstance(value, str):
        return word(value, place)
    if is_truth(value):
        raise unexpected(value, _NUMBER, place)
    if isinstance(value, Irrational):
        return value.expression
    if isinstance(value, numbers.Integral):
        return _digits(int(value))
    if isinstance(value, numbers.Rational):
        # In Sage these are methods.
        parts: list[Any] = [value.numerator, value.denominator]
        return _quotient(*(int(part() if callable(part) else part) for part in parts))
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return _shortest(value)
    if type(value).__name__ == "ndarray" and value.ndim == 0:
        return text(value[()], place)
    if (sympy := sys.modules.get("sympy")) and isinstance(value, sympy.Expr) and not value.is_Matrix:
        # In the text, a name such as `a+b` would be a sum, and the imaginary unit a parameter I.
        if value.has(sympy.I, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
            raise unexpected(value, _NUMBER, place)
        for symbol in value.free_symbols:
            if not str(symbol).isidentifier():
                raise unexpected(symbol, "a symbol whose name has letters, digits and underscores, such as x_1", place)
        # It prints floats to 15 digits only, and Euler's number as a name.
        exact = {each: sympy.Rational(_shortest(each)) for each in value.atoms(sympy.Float)}
        exact |= {each: sympy.Symbol(_root(each, place)) for each in value.atoms(sympy.CRootOf)}
        exact |= {sympy.E: sympy.Symbol("exp(1)"), sympy.GoldenRatio: sympy.Symbol("((1 + sqrt(5))/2)")}
        return str(value.xreplace(exact))
    if type(value).__module__.startswith("sage.symbolic"):
        return str(value)
    raise unexpected(value, _NUMBER, place)


def _root(root: Any, place: str | None) -> str:
    """SymPy's `CRootOf`, by a fraction that is nearer to it than to any other root."""
    if not root.is_real:
        raise unexpected(root, _NUMBER, place)
    sympy = sys.modules["sympy"]
    reach = sympy.Rational(1, 1000)
    while root.poly.count_roots((near := root.eval_rational(reach)) - 2 * reach, near + 2 * reach) > 1:
        reach /= 1000
    return f"root({root.poly.as_expr(sympy.Symbol('x'))}, {near})"


def _shortest(value: Any) -> str:
    """The shortest decimal in the number's own precision, so that a float32 0.1 is 1/10 too."""
    if isinstance(value, float):
        return float.__repr__(value)
    if (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.floating):
        return str(numpy.format_float_scientific(value, unique=True, trim="-"))
    return repr(float(value)) if float(value) == value else str(value)


def fraction(written: str) -> Fraction:
    """The library's `-7/30`. An irrational number, which only irrational input gives, stands in for a Fraction."""
    if "(" in written:
        from ._algebraic import Algebraic

        return cast(Fraction, Algebraic(written))
    return Fraction(*(int(part if len(part) < _SAFE_DIGITS else Decimal(part)) for part in written.split("/")))


def fractions(written: Any) -> Any:
    """The same in nested lists, which become tuples."""
    return tuple(map(fractions, written)) if isinstance(written, list) else fraction(written)


def real(value: Any, place: str) -> float:
    """A number that is used as a float only."""
    try:
        if not is_truth(value):
            return float(Fraction(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise unexpected(value, "a real number", place)


def _integer(value: Any, place: str, wanted: str) -> int:
    try:
        if not is_truth(value):
            return operator.index(value)
    except TypeError:
        pass
    raise unexpected(value, wanted, place)


def count(value: object, place: str) -> int:
    """A degree, an order or the like. The library checks its own limits."""
    wanted = "one whole number that is not negative"
    number = value if type(value) is int else _integer(value, place, wanted)
    if not 0 <= number < 2**64:
        raise unexpected(value, wanted if number < 0 else "a smaller number", place)
    return number


def optional_count(value: object, place: str) -> int | None:
    return None if value is None else count(value, place)


def is_list(value: object) -> bool:
    """Whether it has items in an order. Text, sets and mappings do not."""
    if isinstance(value, str | bytes | Mapping | AbstractSet):
        return False
    try:
        iter(value)  # type: ignore[call-overload]
    except TypeError:
        return False
    return True


def items(value: Any, place: str, wanted: str = "a list") -> list[Any]:
    if not is_list(value):
        raise unexpected(value, wanted, place)
    return list(value)


def flattened(arguments: Iterable[Any]) -> list[Any]:
    """For a call that takes several things one by one, or in a list."""
    return [each for argument in arguments for each in (argument if is_list(argument) else [argument])]


def counts(value: Any, place: str) -> list[int]:
    """One count or several, in the order given and each once."""
    if isinstance(value, AbstractSet):
        return sorted(count(each, place) for each in value)
    if not is_list(value):
        return [count(value, place)]
    listed = list(islice(value, _LONGEST_LIST + 1))
    if len(listed) > _LONGEST_LIST:
        raise Error(f"it has more than {_LONGEST_LIST} numbers", "give a shorter range", place=place)
    return list(dict.fromkeys(count(each, place) for each in listed))


def index(value: object, size: int, noun: str) -> int:
    """A number from 0, or from the end if it is negative."""
    number = _integer(value, noun, "a whole number")
    if not -size <= number < size:
        raise MissingIndexError(f"there is no {noun} {_digits(number):.60}", f"the {size} are numbered from 0")
    return number % size


def word(value: object, place: str | None) -> str:
    if not isinstance(value, str):
        raise unexpected(value, "a string", place)
    # Rust takes no lone surrogate.
    return value if value.isascii() else value.encode(errors="replace").decode()


def words(value: object, place: str) -> list[str]:
    """One string or several."""
    return [word(each, place) for each in (items(value, place) if is_list(value) else [value])]


def flag(value: object, place: str) -> bool:
    if not is_truth(value):
        raise unexpected(value, "True or False", place)
    return bool(value)


def joined(point: object, place: str) -> str:
    """A point as the command line takes it."""
    texts = [text(each, place) for each in items(point, place, "a point")]
    if any("," in each and "root(" not in each for each in texts):
        raise unexpected(point, "one number in each string, with a decimal point", place)
    return ",".join(texts)
