"""Irrational numbers on their way in and out."""

import pickle
from fractions import Fraction

import pytest
import sympy

import isoglue

X = sympy.Symbol("x")
NUMBERS = [
    sympy.sqrt(3) / 2,
    sympy.GoldenRatio,
    sympy.sin(2 * sympy.pi / 5),
    sympy.cos(sympy.pi / 7),
    sympy.tan(sympy.pi / 7),
    sympy.cbrt(2) + sympy.root(2, 4) ** 3,
    sympy.CRootOf(X**3 - 3 * X + 1, 1),
]


def triangle(height):
    return isoglue.Mesh(vertices=[[0, 0], [1, 0], [0, height]], faces=[[0, 1, 2]])


def height_of(mesh):
    return max(point[1] for row in mesh.nets[0].points for point in row)


@pytest.mark.parametrize("number", NUMBERS, ids=str)
def test_a_number_of_sympy_comes_back(number):
    found = height_of(triangle(number))
    assert isinstance(found, isoglue.Algebraic)
    assert abs((found.sympy() - number).evalf(40, chop=1e-35)) == 0
    assert float(found) == pytest.approx(float(number), rel=1e-15)
    assert height_of(triangle(found)) == found == pickle.loads(pickle.dumps(found))


def test_arithmetic_is_exact():
    golden = height_of(triangle("2*cos(pi/5)"))
    assert repr(golden) == "(1 + sqrt(5))/2"
    assert golden**2 - golden == 1 and type(golden - 1 / golden) is Fraction
    assert Fraction(8, 5) < golden < Fraction(13, 8) and abs(-golden) == golden != 1
    assert len({height_of(triangle(each)) for each in ("sqrt(2) + sqrt(3)", "sqrt(5 + 2*sqrt(6))")}) == 1


def test_a_basis_is_continuous_in_sympy():
    basis = isoglue.load("algebraic/morgan-scott-sheared").basis(2)
    assert len(basis) == 7 and basis.check()
    u, v = sympy.symbols("u v")
    for function in basis:
        corners = {}
        for net, piece in zip(basis.nets, function.sympy(), strict=True):
            for at in ({u: 0, v: 0}, {u: 1, v: 0}, {u: 0, v: 1}):
                value = sympy.expand(piece.subs(at))
                assert corners.setdefault(tuple(net.sympy().subs(at).expand()), value) == value


def test_polynomials_have_irrational_coefficients():
    pair = isoglue.load("paper/example1-generic", x2="-sqrt(2)/2")
    (interface,) = pair.classify()
    alpha = interface.alpha_tilde[1]
    assert any(isinstance(each, isoglue.Algebraic) for each in alpha.coefficients)
    assert sympy.expand(sympy.sympify(repr(alpha)) - alpha.sympy()) == 0
    assert sympy.expand(alpha(2).sympy() - alpha.sympy().subs("v", 2)) == 0
