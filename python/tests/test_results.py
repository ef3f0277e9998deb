"""Classification, series, families and solvers, with values from the papers."""

from fractions import Fraction

import pytest
import sympy

import isoglue
from isoglue import Mesh


def test_example_1_is_classified_as_in_the_paper(pair: Mesh) -> None:
    classified = pair.classify(d=6, r=1)
    (edge,) = classified.interfaces
    assert (edge.case, edge.branch, edge.kappa, edge.elements) == ("c", "lemma8", 1, (0, 1))
    assert edge.beta and edge.beta.coefficients == (Fraction(5, 4), -1, 1)
    assert repr(edge.beta) == "v^2 - v + 5/4"
    assert classified.dimensions[0].dimension == 61
    first, second = edge.sympy()["alpha_tilde"]
    assert first == sympy.sympify("7/5*v**2 - 11/10*v + 6/5")
    assert sympy.cancel(edge.rho[0][0].sympy() - first / second) == 0


def test_interfaces_without_a_case_and_faces() -> None:
    assert isoglue.load("rational/pair-tq").classify()[0].gamma is None
    mesh = isoglue.load("meshes/morgan-scott")
    assert [len(mesh.classify(interfaces=some)) for some in (None, [], [2, 5])] == [9, 0, 2]
    face = isoglue.load("volumes/alfeld").classify(interfaces=0).faces[0]
    assert len(face.corners) == 3 and face.sympy()["alpha_1"].is_number


def test_morgan_scott_at_all_degrees() -> None:
    mesh = isoglue.load("meshes/morgan-scott")
    table = mesh.dimensions([2, 3], r=[0, 1], polynomials=True)
    assert (table.dim(2, 1), table.dim(3, 1), table.dim(2, 0), table[-1].polynomial_degree) == (7, 16, 18, 3)
    with pytest.raises(isoglue.Error):
        table.dim(2)
    (series,) = mesh.hilbert()
    expansion = series.sympy().series(n=4).removeO().as_poly().all_coeffs()[::-1]
    assert expansion == [series.dim(d) for d in range(4)] == [1, 3, 7, 16]
    # Schumaker's formula, for 9 interior edges and 3 interior vertices.
    d = 10**9
    assert series.dim(d) == 9 * d * (d - 1) // 2 - 2 * (d + 2) * (d + 1) // 2 + 9


def test_the_loci_of_example_1(pair: Mesh) -> None:
    x2, y2 = sympy.symbols("x2 y2")
    loci = pair.loci(x2, y2)
    assert sympy.solve(loci[1].sympy()) == {x2: sympy.Rational(11, 180), y2: sympy.Rational(809, 1800)}
    assert (
        loci[1].dimension and loci.generic.dimension and (loci[1].dimension(6), loci.generic.dimension(6)) == (63, 61)
    )
    for locus in loci:
        assert locus.sympy() == [sympy.sympify(each) for each in locus.equations]
    with pytest.raises(isoglue.Error, match="cannot be refined"):
        pair.refined().loci("x2")


def test_parameters_that_sympy_has_its_own_meaning_for(pair: Mesh) -> None:
    points = [list(row) for row in pair.nets[1].points]
    points[1][1] = ("beta", "E")
    loci = Mesh([pair.nets[0], points], parameters={"beta": "-1/2", "E": "2/3"}).loci(["beta", "E"])
    assert loci[2].sympy() == [225 * sympy.Symbol("beta") + 300 * sympy.Symbol("E") - 154]


def test_a_sweep_finds_the_symmetric_morgan_scott_mesh() -> None:
    sweep = isoglue.load("meshes/morgan-scott-family").sweep("t", -1, 1, d=2)
    assert (sweep.dimension, [(each.sympy(), each.dimension) for each in sweep]) == (6, [(0, 7)])


def test_a_special_value_is_the_root_in_its_interval() -> None:
    polynomial = isoglue.Polynomial((Fraction(-2), Fraction(0), Fraction(1)), "t")
    roots = [isoglue.SpecialValue(polynomial, (Fraction(k), Fraction(k + 1)), 0, 0, None, "").sympy() for k in (-2, 1)]
    assert roots == [-sympy.sqrt(2), sympy.sqrt(2)]


def test_a_projection_converges_at_the_optimal_rate() -> None:
    x, y = sympy.symbols("x y")
    exact = sympy.E * sympy.sin(x + y**2)
    study = isoglue.load("domains/square-quad").project(exact, 3, levels=[2, 3], at=[(0.3, "2/5")])
    assert 3.5 < (study[-1].rates.l2 or 0) < 4.5
    assert (
        study.solution(0.3, 0.4)
        == study[-1].values[0].value
        == pytest.approx(float(exact.subs({x: 0.3, y: 0.4})), 1e-4)
    )


def test_interpolation_reproduces_a_polynomial() -> None:
    mesh = isoglue.load("domains/square-triangles")
    study = mesh.interpolate("x^5 - x*y^3", space="argyris", then=[mesh.refined()])
    assert len(study) == 2 and all(error is not None and error < 1e-9 for level in study for error in level.errors)


def test_the_clamped_square_plate() -> None:
    """Timoshenko and Woinowsky-Krieger give 0.00126 in the middle."""
    mesh = isoglue.load("domains/square-quad", refine=2)
    study = mesh.biharmonic(load=1, d=4)
    assert study.solution(0.5, 0.5) == pytest.approx(0.00126, abs=1e-5)
    assert study[0].errors.l2 is None
    assert (mesh.biharmonic("x^2*y^2", 3)[0].errors.h2 or 0) < 1e-9


def test_what_a_call_does_not_take_is_refused(pair: Mesh) -> None:
    volume = isoglue.load("volumes/alfeld")
    for call in (
        pair.dim,
        pair.loci,
        volume.hilbert,
        lambda: isoglue.verify([]),
        lambda: pair.dim(3, space="\udc80"),
        lambda: pair.basis(2)[0].at(0, "0,5"),
        lambda: pair.dim(3, smoothness=2),
        lambda: pair.dim(3, space="argyis"),
        lambda: pair.basis(3, kind="best"),
        lambda: pair.project(lambda x, y: x, 3),
        lambda: pair.biharmonic("x", 3, load="1"),
        lambda: pair.project("x", 3, levels=[0, 1], then=[pair]),
        lambda: pair.loci("x2", "y2", window=[(0, 1)]),
        lambda: volume.project("x", 3),
        lambda: volume.basis(1)[0](0, 0),
        lambda: isoglue.load("paper/example1-generic", x3=1),
        lambda: isoglue.load(3),
        lambda: isoglue.configure(jobs=0),
    ):
        with pytest.raises(isoglue.Error):
            call()
