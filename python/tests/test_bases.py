"""Bases and their functions, held against SymPy and against each other."""

import json
import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

import isoglue
from isoglue import Basis, Mesh

u, v, w = sympy.symbols("u v w")


def typed_map(rows: list[list[tuple[str, str]]], is_triangle: bool) -> Any:
    total = sympy.zeros(2, 1)
    for i, row in enumerate(rows):
        for j, point in enumerate(row):
            rest = (1 - u - v) ** (2 - i - j) if is_triangle else (1 - u) ** (2 - i) * (1 - v) ** (2 - j)
            factor = math.comb(2, i) * math.comb(len(row) - 1, j) * u**i * v**j * rest
            total += factor * sympy.Matrix([sympy.Rational(x) for x in point])
    return total.expand()


def test_sympy_confirms_c1_across_a_curved_edge() -> None:
    """SymPy builds the maps from the typed nets, and differentiates. It takes only the pieces from isoglue."""
    edge = [("0", "0"), ("1/4", "1/2"), ("0", "1")]
    nets = [
        [edge, [("1/2", "-1/5"), ("3/4", "1")], [("6/5", "3/4")]],
        [edge, [("-2/3", "-1/5"), ("-1/2", "2/3"), ("-7/10", "6/5")], [("-1", "0"), ("-5/4", "1/2"), ("-1", "1")]],
    ]
    maps = [typed_map(nets[0], True), typed_map(nets[1], False)]
    assert maps[0].subs(u, 0) == maps[1].subs(u, 0)
    assert maps[0].subs(u, 0).diff(v, 2) != sympy.zeros(2, 1)
    jacobians = [each.jacobian([u, v]).subs(u, 0) for each in maps]

    def is_c1(pieces: list[Any]) -> bool:
        # The gradient by x and y, times both determinants.
        first, second = (
            sympy.Matrix([[piece.diff(u), piece.diff(v)]]).subs(u, 0) * own.adjugate() * other.det()
            for piece, own, other in zip(pieces, jacobians, jacobians[::-1], strict=True)
        )
        return bool((pieces[0] - pieces[1]).subs(u, 0).expand() == 0 and (first - second).expand().is_zero_matrix)

    mesh = Mesh(nets)
    assert mesh.sympy() == maps
    functions = mesh.basis(6).sympy()
    assert all(map(is_c1, functions))
    assert not is_c1([functions[0][0] + u, functions[0][1]])
    terms = [[sympy.Poly(piece, u, v).as_dict() for piece in pieces] for pieces in functions]
    rows = [[piece.get((i, j), 0) for piece in pieces for i in range(7) for j in range(7)] for pieces in terms]
    assert DomainMatrix.from_list_sympy(len(rows), 98, rows).to_field().rank() == 61


@pytest.mark.parametrize(
    ("name", "degree"), [("rational/pair-tq", 3), ("volumes/alfeld", 2), ("volumes/trilinear-pair", 2)]
)
def test_sympy_pieces_have_the_exact_values_and_gradients(name: str, degree: int) -> None:
    basis = isoglue.load(name).basis(degree)
    function = basis.combination(range(1, len(basis) + 1))
    for element, net in enumerate(basis.nets):
        geometry, piece = net.sympy(), function.sympy(element)
        at = dict(zip((u, v, w)[: len(geometry)], (Fraction(1, 5), Fraction(1, 3), Fraction(1, 7)), strict=False))
        gradient = sympy.Matrix([piece]).jacobian(list(at)).subs(at) * geometry.jacobian(list(at)).subs(at).inv()
        exact = function.at(element, *at.values())
        assert (piece.subs(at), tuple(gradient)) == (exact.value, exact.gradient)


def flat(nested: Any) -> list[Fraction]:
    return [x for part in nested for x in flat(part)] if isinstance(nested, tuple) else [nested]


@pytest.mark.parametrize("name", ["paper/example1-generic", "volumes/alfeld", "volumes/trilinear-pair"])
def test_the_sparse_matrix_has_the_coefficients(name: str) -> None:
    basis = isoglue.load(name).basis(2, r=0)
    rows = [flat(tuple(function.coefficients(k) for k in range(len(basis.nets)))) for function in basis]
    assert basis.entries() == {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if x}
    assert np.array_equal(basis.sparse().toarray(), np.array(rows, dtype=float))


def test_a_basis_is_a_sequence(basis: Basis) -> None:
    assert (len(basis), basis.degree, basis.smoothness, basis.offsets) == (16, 3, 1, (0, 10, 26))
    assert basis[-1] == basis[15] == basis[::-1][0] == basis[np.int64(15)]
    assert basis.index(basis[3]) == 3
    assert basis[-1].support == (1,)
    assert basis[-1].coefficients(0) == ((0,) * 4, (0,) * 3, (0,) * 2, (0,))
    assert basis[0].coefficients(-1) == basis[0].coefficients(1)
    for missing in lambda: basis[16], lambda: basis[-17], lambda: basis[0].coefficients(2), lambda: basis.plot([16]):
        with pytest.raises(IndexError) as caught:
            missing()
        assert isinstance(caught.value, isoglue.Error)


def test_a_trace_is_the_function_along_the_edge(basis: Basis) -> None:
    trace = basis[1].trace
    assert trace and basis[-1].trace is None
    assert trace.theta.sympy() == basis[1].sympy(0).subs(u, 0)
    assert trace.eta[1].sympy() == basis[1].sympy(1).diff(u).subs(u, 0)
    assert trace.theta("1/3") == basis[1].at(0, 0, "1/3").value


def test_floats_at_arrays_agree_with_exact_values(basis: Basis) -> None:
    function = basis.combination({0: "1/3", 2: 2, -1: 0.5})
    places = [(k, Fraction(i, 7), Fraction(1, 5)) for k in (0, 1) for i in (1, 2, 3)]
    maps = [net.sympy() for net in basis.nets]
    points = np.array([list(maps[k].subs({u: s, v: t})) for k, s, t in places], dtype=float).reshape(2, 3, 2)
    jets, exact = function.jets(points), function.at_parameters(places)
    for name, tail in ("value", ()), ("gradient", (2,)), ("hessian", (2, 2)):
        expected = np.array([getattr(each, name) for each in exact], dtype=float).reshape(2, 3, *tail)
        np.testing.assert_allclose(getattr(jets, name), expected, atol=1e-10)
    x, y = points[0].T
    assert function(x, y).tolist() == function(list(x), list(y)) == function(points[0].tolist())
    assert function(x[0], y[0]) == function((x[0], y[0])) == jets.value[0, 0]
    assert function(x[:, None], y).shape == (3, 3)
    assert function([], []) == [] and function(np.empty((0, 2))).shape == (0,)


def test_points_outside_the_mesh(basis: Basis) -> None:
    for point in (9, 9), (math.nan, 0), (math.inf, 0):
        with pytest.raises(isoglue.Error, match="outside the mesh"):
            basis[0](*point)
    assert np.isnan(basis[0]([0.5, 9], 0.25, outside=math.nan)).tolist() == [False, True]
    for bad in (np.zeros((2, 3)),), ([1, 2], [1, 2, 3]), (np.array([1j]), 0), (1,), ("x", 0), (True, 0):
        with pytest.raises(isoglue.Error):
            basis[0](*bad)
    surface = Mesh(vertices=[(0, 0, 0), (1, 0, 1), (0, 1, 2)], faces=[(0, 1, 2)])
    with pytest.raises(isoglue.Error, match="surface"):
        surface.basis(1)[0](0.1, 0.1, outside=0)


def test_checks_pass_and_fail(basis: Basis, tmp_path: Path) -> None:
    assert basis.check()
    failed = basis.check(r=2)
    assert (failed.ok, failed.order, failed.interface) == (False, 2, (0, 1))
    basis.save(path := tmp_path / "table.json")
    assert isoglue.check(path) and isoglue.load_basis(path).entries() == basis.entries()
    table = json.loads(path.read_text("utf-8"))
    table["functions"][2]["pieces"][0]["coefficients"][1][0] = "12345"
    path.write_text(json.dumps(table))
    assert isoglue.check(path).function == 2


def clough_tocher(last: tuple[int, int]) -> Mesh:
    jets: list[isoglue.Functional] = [{"at": k, "along": each} for k in range(3) for each in ([], [(1, 0)], [(0, 1)])]
    sides = ((0.5, 0.5), (1, 1)), ((0, 0.5), (1, 0)), ((0.5, 0), last)
    functionals = jets + [{"at": at, "along": [along]} for at, along in sides]
    return Mesh(vertices=[(0, 0), (1, 0), (0, 1)], faces=[(0, 1, 2)], functionals=functionals).split("clough-tocher")


def test_functionals_give_a_dual_basis_or_a_witness() -> None:
    nodal = clough_tocher((0, 1)).basis(3, kind="nodal")
    assert [round(function(1, 0), 12) for function in nodal] == [k == 3 for k in range(12)]
    assert (nodal[3].functional or {})["point"] == (1, 0)
    with pytest.raises(isoglue.NotUnisolvent) as caught:
        clough_tocher((1, 0)).basis(3, kind="nodal")
    # The slope of a cubic in the middle of a side follows from its values and slopes at the ends.
    quarter = Fraction(1, 4)
    assert caught.value.dependency == (1.5, quarter, 0, -1.5, quarter, 0, 0, 0, 0, 0, 0, 1)
    assert caught.value.function and caught.value.function(0.5, 0) == pytest.approx(0)


def test_a_determining_set() -> None:
    basis = isoglue.load("published/clough-tocher").basis(3, kind="mds")
    dual = [[function.coefficients(k)[i][j] for k, i, j in basis.determining_set or ()] for function in basis]
    assert np.array_equal(dual, np.eye(12))
