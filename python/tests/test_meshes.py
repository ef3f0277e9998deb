"""The ways to make a mesh. The dimensions are those of the papers, and of the built-in cases."""

import itertools
import logging
import pickle
import warnings
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import meshio
import numpy as np
import pytest
import sympy

import isoglue
from isoglue import Mesh

TRIANGLE = {"vertices": [(0, 0), (1, 0), (0, 1)], "faces": [(0, 1, 2)]}
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
NAMED_LIKE_OPTIONS = """
vertices = [[0, 0], ["refine", 0], [0, "source"]]
faces = [[0, 1, 2]]
[parameters]
refine = 1
source = 1
"""


def test_the_fixed_interface() -> None:
    mesh = isoglue.load("paper/example1-generic", x2="11/180", y2="809/1800")
    assert (mesh.dim(6), len(mesh.basis(6))) == (63, 63)
    assert mesh.dim(6, r=2) == mesh.dim(6, r=2, by_definition=True) < 63
    assert type(mesh.basis(6)[0].coefficients(0)[0][0]) is Fraction
    assert mesh.with_parameters(x2="-1/2", y2=Fraction(2, 3)).dim(6) == 61
    assert mesh.parameters == ("x1", "x2", "y1", "y2")


def test_nets_as_text_as_lists_and_as_read_back(pair: Mesh) -> None:
    text = "(0, 0) (1/4, 1/2) (0, 1); (1/2, -1/5) (3/4, 1); (6/5, 3/4)"
    assert Mesh([text, pair.nets[1].points]).nets == Mesh(iter(pair.nets)).nets == pair.nets
    assert Mesh([text, np.array(pair.nets[1].points)]).dim(6) == 61


def test_vertices_and_faces_of_other_packages() -> None:
    for vertices in np.array(SQUARE, dtype=float), sympy.Matrix(SQUARE), map(sympy.Point, SQUARE):
        assert Mesh(vertices=vertices, faces=np.array([(0, 1, 2), (0, 2, 3)])).dim(3) == 13


def test_weights_patches_polygons_and_cells() -> None:
    rational = isoglue.load("rational/pair-tq")
    assert rational.nets[0].weights
    assert Mesh([{"points": net.points, "weights": net.weights} for net in rational.nets]).nets == rational.nets
    patch: isoglue.Patch = {
        "knots": [[0, 0, Fraction(1, 3), 1, 1], [0, 0, 1, 1]],
        "points": [[(0, 0), (0, 1)], [(1, 0), (1, 1)], [(3, 0), (3, 1)]],
    }
    assert Mesh(patches=[patch]).dim(3) == 6 * 4
    assert Mesh(vertices=SQUARE, polygons=[range(4)]).dim(3) == 10
    tetrahedron = Mesh(vertices=np.vstack([np.zeros(3), np.eye(3)]), cells=[range(4)])
    assert (tetrahedron.is_volume, tetrahedron.dim(2), tetrahedron.split("alfeld").dim(5)) == (True, 10, 68)


@pytest.mark.parametrize("name", ["spaces/polygon-grid", "rational/disk", "patches/bilinear-star", "volumes/cube-six"])
def test_the_nets_are_the_pieces_of_a_basis(name: str) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", isoglue.MeshWarning)
        mesh = isoglue.load(name)
        assert len(mesh) == len(mesh.nets) and mesh.nets == mesh.basis(2, r=0).nets


def test_a_rounded_special_position_is_warned_of_and_can_be_snapped() -> None:
    with pytest.warns(isoglue.MeshWarning, match="rounding may decide the dimension"):
        assert isoglue.load("paper/example1-generic", x2=11 / 180, y2=809 / 1800).dim(6) == 61
    assert isoglue.load("paper/example1-generic", x2=11 / 180, y2=809 / 1800, snap=1e-9).dim(6) == 63


def test_cuts_in_any_order() -> None:
    triangle = Mesh(**TRIANGLE)
    assert triangle.split("clough-tocher").dim(3) == triangle.split("powell-sabin-12").dim(2) == 12
    first, second = triangle.refined().split("clough-tocher"), triangle.split("clough-tocher").refined()
    assert len(first) == len(second) == 12
    assert first.dim(3) == 3 * 6 + 9
    assert set(first.nets) != set(second.nets)
    assert len(triangle.refined().refined()) == len(isoglue.loads(triangle.render(), refine=2)) == 16
    square = Mesh(vertices=SQUARE, faces=[range(4)])
    assert square.with_knots(2).with_knots(1).dim(3, regularity="max") == (3 + 6) ** 2


def test_rules_by_number_and_by_point() -> None:
    faces = [(0, 1, 2), (0, 2, 3)]
    assert Mesh(vertices=SQUARE, faces=faces, smooth=[{"order": -1, "edges": [(0, 2)]}]).dim(3) == 20
    plain = Mesh(vertices=SQUARE, faces=faces)
    assert plain.with_rules(smooth=[{"order": 3, "edges": [((0, 0), (1, 1))]}]).dim(3) == 10
    clamped = Mesh(**TRIANGLE).with_rules(vanish=[{"order": 1, "edges": "boundary"}])
    assert clamped.dim(6) == Mesh(**TRIANGLE).dim(6, vanish=1) == 1
    with pytest.raises(isoglue.Error, match="given by a number"):
        plain.with_rules(smooth=[{"order": 3, "edges": [(0, 2)]}])


def test_a_parameter_that_is_named_like_an_option() -> None:
    with pytest.raises(isoglue.Error, match="both an option and a parameter"):
        isoglue.loads(NAMED_LIKE_OPTIONS, refine=2)
    mesh = isoglue.loads(NAMED_LIKE_OPTIONS, parameters={"refine": 2}, source=3)
    assert {point for row in mesh.nets[0].points for point in row} == {(0, 0), (2, 0), (0, 3)}
    assert len(isoglue.loads(NAMED_LIKE_OPTIONS, parameters={"refine": 2}, refine=1)) == 4
    with pytest.raises(isoglue.Error, match="twice"):
        isoglue.loads(NAMED_LIKE_OPTIONS, parameters={"source": 2}, source=3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "no elements"),
        ({"elements": "(0, 0) (0, 1); (1, 0)"}, "a list of nets"),
        ({"elements": [[[(0, 0), (1, 1)], [(2, 2)]]]}, "element 0"),
        ({"elements": [{"points": [], "wieghts": []}]}, r"elements\[0\]\.wieghts.*\n.*did you mean `weights`"),
        ({**TRIANGLE, "faces": [(0, 1, 2), (0, 1, -1)]}, r"faces\[1\]\[2\]"),
        ({**TRIANGLE, "faces": [(0, 1, 3)]}, r"faces\[0\]\[2\]: there is no vertex 3"),
        ({**TRIANGLE, "faces": [{0, 1, 2}]}, r"faces\[0\]"),
        ({**TRIANGLE, "vertices": np.array(SQUARE).T}, "vertex 2"),
        ({**TRIANGLE, "vertices": [(0, 0), (1, 0), (0, "t")]}, r"vertices\[2\]\[1\]"),
        ({**TRIANGLE, "slits": "no"}, "True or False"),
        ({**TRIANGLE, "slits": True, "expect": [{"dimension": {2: 99}}]}, "drops the expectations"),
    ],
)
def test_a_refusal_names_the_argument(arguments: dict[str, Any], message: str) -> None:
    with pytest.raises(isoglue.Error, match=message):
        Mesh(**arguments)


def test_a_warning_points_at_the_caller_and_stays_with_the_mesh() -> None:
    with pytest.warns(isoglue.MeshWarning, match="no row is missing") as caught:
        mesh = Mesh([[[(0, 0), (0, 1), (0, 2)], [(1, 0), (1, 1), (1, 2)]]])
    assert caught[0].filename == __file__
    assert mesh.warnings == (str(caught[0].message),)


def test_a_warning_is_issued_before_a_refusal() -> None:
    with pytest.warns(isoglue.MeshWarning), pytest.raises(isoglue.Error):
        Mesh([[[(0, 0), (0, 1), (0, 2)], [(0, 0), (0, 1), (0, 2)]]])


def test_notes_are_logged(pair: Mesh, caplog: pytest.LogCaptureFixture) -> None:
    with caplog.at_level(logging.INFO, "isoglue"):
        assert pair.dimensions(1).notes == tuple(caplog.messages)
    assert "not isoparametric" in caplog.text


def curved(kind: str, reference: list[tuple[float, ...]]) -> meshio.Mesh:
    """One cell, as the image of its reference nodes under a quadratic map."""
    nodes = np.array(reference, dtype=float)
    return meshio.Mesh(nodes + np.roll(nodes, 1, axis=1) ** 2 / 4, [(kind, [range(len(nodes))]), ("line", [(0, 1)])])


def with_middles(corners: list[Any], groups: str) -> list[tuple[float, ...]]:
    return corners + [tuple(np.mean([corners[int(k)] for k in group], axis=0)) for group in groups.split()]


CUBE = [(x, y, z) for z in (0, 1) for x, y in SQUARE]
# The nodes in the order of VTK's manual, which meshio follows.
CELLS = {
    "triangle6": with_middles([(0, 0), (1, 0), (0, 1)], "01 12 20"),
    "quad8": with_middles(SQUARE, "01 12 23 30"),
    "quad9": with_middles(SQUARE, "01 12 23 30 02"),
    "tetra10": with_middles([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], "01 12 20 03 13 23"),
    "hexahedron27": with_middles(CUBE, "01 12 23 30 45 56 67 74 04 15 26 37 07 16 05 27 02 46 06"),
}


@pytest.mark.parametrize("kind", CELLS)
def test_a_curved_meshio_cell_has_the_map_that_made_it(kind: str) -> None:
    (geometry,) = Mesh.from_meshio(curved(kind, CELLS[kind]), snap=0).sympy()
    symbols = sympy.symbols("u v w")[: len(geometry)]
    maps = ([t + order[k - 1] ** 2 / 4 for k, t in enumerate(order)] for order in itertools.permutations(symbols))
    assert list(geometry) in maps


def test_meshio_agrees_with_its_own_file(tmp_path: Path) -> None:
    points = np.array([*SQUARE, (1 / 3, 1 / 3), (2, 0), (2, 1)], dtype=float)
    cells = [("triangle", [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]), ("quad", [(1, 5, 6, 2)])]
    meshio.write(tmp_path / "mixed.msh", mesh := meshio.Mesh(points, cells), "gmsh22")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", isoglue.MeshWarning)
        assert Mesh.from_meshio(mesh).nets == isoglue.load(tmp_path / "mixed.msh").nets
    with pytest.raises(isoglue.Error, match="wedge"):
        Mesh.from_meshio(meshio.Mesh(CUBE, [("wedge", [range(6)])]))


def test_knots_after_refinement_keep_the_patch_and_the_parameters() -> None:
    square = Mesh(vertices=[(0, 0), ("a", 0), ("a", 1), (0, 1)], faces=[range(4)], parameters={"a": 1})
    fine = square.refined().with_knots(2)
    # Six spans of C^2 cubics in each direction.
    assert fine.dim(3, regularity=2) == fine.with_parameters(a=2).dim(3, regularity=2) == (3 + 6) ** 2


def test_a_regularity_holds_across_the_knots_of_refinement() -> None:
    square = Mesh(vertices=SQUARE, faces=[range(4)])
    assert isoglue.verify(square.refined(), d=3, regularity=2, formula="(3 + 2)^2")
    assert isoglue.verify(square.refined(), square.refined(), d=3, regularity=2, formula="(3 + 2)^2")
    clamped: list[isoglue.Rule] = [{"order": 0, "edges": "boundary"}]
    assert square.with_rules(vanish=clamped).refined().dim(3, regularity=2) == 3**2
    assert square.with_knots(1).with_rules(vanish=clamped).dim(3, regularity=2) == 3**2
    late = square.refined().with_rules(vanish=clamped)
    assert late.dim(3) == 4**2
    for mesh in late, late.with_rules(), pickle.loads(pickle.dumps(late)):
        assert mesh.dim(3, regularity=2) == len(mesh.basis(3, regularity=2)) == 3**2
    assert late.refined().dim(3, regularity=2) == 5**2


def test_a_warning_stays_with_what_is_made_from_the_mesh() -> None:
    with pytest.warns(isoglue.MeshWarning, match="no row is missing"):
        mesh = Mesh([[[(0, 0), (0, 1), (0, 2)], [(1, 0), (1, 1), (1, 2)]]])
    ruled = mesh.with_rules()
    results = mesh.dimensions(2), mesh.hilbert(), mesh.classify(), mesh.basis(2), mesh.project("x", 2)
    for each in ruled, ruled.refined().with_rules(), ruled.dimensions(2), *results:
        assert each.warnings == pickle.loads(pickle.dumps(each)).warnings == mesh.warnings


def test_a_parameter_is_given_once(pair: Mesh) -> None:
    with pytest.raises(isoglue.Error, match="`x1` is given twice"):
        pair.with_parameters({"x1": "1/4"}, x1="3/8")
    with pytest.raises(isoglue.Error, match="`a` is given twice"):
        Mesh(**TRIANGLE, parameters={sympy.Symbol("a"): 1, "a": 2})


def test_foreign_input_is_refused_as_an_error(basis: isoglue.Basis) -> None:
    with pytest.raises(isoglue.Error, match=r"a meshio\.Mesh"):
        Mesh.from_meshio(SimpleNamespace(points=SQUARE, cells=np.array([3, 0, 1, 2])))
    with pytest.raises(isoglue.Error, match=r"points\[1\]"):
        Mesh.from_meshio(meshio.Mesh([("0", "0"), ("1 1", "0"), ("0", "1")], [("triangle", [(0, 1, 2)])]))
    with pytest.raises(isoglue.Error):
        isoglue.load("\ud800")
    with pytest.raises(isoglue.Error, match="no points"):
        basis[0](np.array([10**400, 0]))
