"""Numbers go in and come out exactly, and what is no number is refused."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
import sympy

import isoglue
from isoglue import Mesh


class SageRational:
    """As in Sage, the parts are methods."""

    def numerator(self) -> int:
        return 1

    def denominator(self) -> int:
        return 10


numbers.Rational.register(SageRational)

TENTHS = [
    Fraction(1, 10), "1/10", "0.1", "1e-1", "(1 + 1)/20", 0.1, Decimal("0.1"), sympy.Rational(1, 10), sympy.Float(0.1),
    np.float64(0.1), np.float32(0.1), np.float16(0.1), np.array(0.1, dtype=np.float32), SageRational(),
]  # fmt: skip
NO_NUMBERS = [True, np.True_, sympy.true, math.nan, math.inf, np.float32("nan"), Decimal("NaN"), 1j, None, b"1", {1}]


def corner(x: Any) -> Any:
    return Mesh([[[(0, 0), (0, 1)], [(x, 0)]]]).nets[0].points[1][0][0]


@pytest.mark.parametrize("tenth", TENTHS, ids=repr)
def test_every_way_to_write_a_tenth(tenth: Any) -> None:
    assert corner(tenth) == Fraction(1, 10)
    assert type(corner(tenth)) is Fraction
    assert isoglue.load("paper/example1-generic", y1=tenth).nets[0].points[1][0][1] == Fraction(1, 10)


def test_a_float_is_its_shortest_decimal() -> None:
    assert corner(1 / 3) == Fraction("0.3333333333333333")
    assert corner(1e22) == 10**22
    assert corner(np.int64(2**62 + 1)) == 2**62 + 1
    vertices = np.array([[0, 0], [0.1, 0], [0, 1]], dtype=np.float32)
    points = Mesh(vertices=vertices, faces=np.array([[0, 1, 2]], dtype=np.uint8)).nets[0].points
    assert (Fraction(1, 10), 0) in [point for row in points for point in row]


@pytest.mark.parametrize("value", [*NO_NUMBERS, sympy.pi, sympy.oo, sympy.nan, "1/0", "", 10**5000], ids=type)
def test_what_is_no_rational_is_refused_at_its_place(value: Any) -> None:
    with pytest.raises(isoglue.Error, match=r"\[0\]\.points\[1\]\[0\]\[0\]"):
        corner(value)
    with pytest.raises(isoglue.Error, match="y1"):
        isoglue.load("paper/example1-generic", y1=value)


@pytest.mark.parametrize("value", [True, -1, 2.0, "3", [3], Fraction(3), 101, 10**30, 10**5000], ids=type)
def test_a_degree_is_one_whole_number(pair: Mesh, value: Any) -> None:
    with pytest.raises(isoglue.Error):
        pair.dim(value)
    with pytest.raises(isoglue.Error):
        pair.dim(6, r=value)


def test_integers_of_other_packages_are_degrees(pair: Mesh) -> None:
    assert pair.dim(np.int8(6), sympy.Integer(1)) == 61
    assert [each.dimension for each in pair.dimensions(np.arange(5, 7))] == [43, 61]


def test_a_range_without_an_end_or_a_member_is_refused(pair: Mesh) -> None:
    for degrees in range(10**18), range(0):
        with pytest.raises(isoglue.Error):
            pair.dimensions(degrees)
    with pytest.raises(isoglue.Error):
        pair.dimensions(3, r=[])


def test_results_may_have_more_digits_than_python_converts() -> None:
    assert isoglue.Polynomial((*[Fraction(0)] * 9, Fraction(1)), "d")(Fraction(10**999, 3)) == Fraction(10**999, 3) ** 9


def test_sympy_expressions_keep_their_floats_and_symbols() -> None:
    t = sympy.Symbol("t")
    mesh = Mesh([[[(0, 0), (0, 1)], [(t**2 * (1 / 3), 0)]]], parameters={t: 2})
    assert mesh.nets[0].points[1][0][0] == 4 * Fraction("0.3333333333333333")


@pytest.mark.parametrize("value", [2 * sympy.Symbol("a+1"), sympy.Symbol("2"), 1 + sympy.I, sympy.oo], ids=str)
def test_sympy_atoms_are_not_read_as_what_they_print(value: Any) -> None:
    with pytest.raises(isoglue.Error, match=r"points\[1\]\[0\]\[0\]"):
        Mesh([[[(0, 0), (0, 1)], [(value, 0)]]], parameters={"a": 1, "I": 1, "oo": 1})
