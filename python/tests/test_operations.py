"""What is done to a finished mesh keeps the rest of it. The counts are those of tensor-product B-splines."""

import pickle
from typing import Any

import pytest

import isoglue
from isoglue import Mesh

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
ZERO: list[isoglue.Rule] = [{"order": 0, "edges": "boundary"}]


def test_rules_keep_the_patch_and_the_parameters() -> None:
    square = Mesh(vertices=[(0, 0), ("a", 0), ("a", 1), (0, 1)], faces=[range(4)], parameters={"a": 1})
    ruled = square.with_knots(1).with_rules(vanish=ZERO).refined()
    for mesh in ruled, ruled.with_parameters(a=2), pickle.loads(pickle.dumps(ruled)):
        assert (mesh.parameters, mesh.dim(3, regularity=2)) == (("a",), (3 + 4 - 2) ** 2)
    assert ruled.with_parameters(a=2).nets[-1].points[-1][-1] == (2, 1)
    assert isoglue.verify(square.with_rules(vanish=ZERO).refined(), d=3, regularity=2, formula="(3 + 2 - 2)^2")
    with pytest.raises(isoglue.Error, match="given rules afterwards"):
        square.with_rules(vanish=ZERO).sweep("a", 1, 2, 3)


def test_a_rule_chooses_a_lip_of_a_crack() -> None:
    vertices = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]
    fan = Mesh(vertices=vertices, faces=[(0, k, k + 1) for k in range(1, 5)], slits=True)
    lip: isoglue.Rule = {"order": 0, "edges": [[(0, 0), (1, 0)]]}
    # A cubic, and three coefficients more across each of three edges. A trace takes four.
    assert fan.with_rules(vanish=[{**lip, "elements": [3]}]).dim(3) == 10 + 3 * 3 - 4
    with pytest.raises(isoglue.Error, match=r"vanish\[0\]\.edges: the mesh has more than one edge"):
        fan.with_rules(vanish=[lip])


def test_a_volume_takes_rules_and_cuts() -> None:
    cube = Mesh(vertices=[(x, y, z) for z in (0, 1) for x, y in SQUARE], cells=[range(8)])
    assert cube.refined().with_rules(vanish=ZERO).dim(3, regularity=2) == 3**3
    assert cube.with_rules(vanish=ZERO).with_knots(1).dim(3, regularity=2) == 3**3
    with pytest.raises(isoglue.Error, match="no functionals"):
        cube.with_rules(functionals=[{"at": (0, 0)}])


def test_a_derived_mesh_has_its_own_nets() -> None:
    ruled = Mesh(vertices=SQUARE, faces=[range(4)]).with_rules()
    assert (len(ruled.nets), len(ruled.refined().nets), len(ruled.nets)) == (1, 4, 1)


def test_a_mesh_does_not_follow_its_arguments() -> None:
    vertices = [list(point) for point in SQUARE]
    mesh = Mesh(vertices=vertices, faces=(range(4) for _ in "1"))
    vertices[2][0] = 5
    assert pickle.loads(pickle.dumps(mesh)).nets == mesh.refined(0).nets == mesh.nets


def test_a_list_that_holds_itself_is_refused() -> None:
    endless: list[Any] = []
    endless += [endless, endless]
    with pytest.raises(isoglue.Error, match=r"vertices\[0\].*too deeply"):
        Mesh(vertices=endless, faces=[])


def test_latex_needs_no_raw_string() -> None:
    assert Mesh(["(0, 0) (0, 1); (\frac{1}{2}, 0)"]).nets == Mesh(["(0, 0) (0, 1); (1/2, 0)"]).nets


def test_the_state_of_a_pickle_of_0_1_0_is_read() -> None:
    content = b'{"vertices":[[0,0],[1,0],[0,1]],"faces":[[0,1,2]]}'
    mesh = Mesh.__new__(Mesh)
    mesh.__setstate__({"source": ("Mesh", content, True, False, ()), "geometry": ((), None, False, 0, 1, None)})
    assert len(mesh) == 4
