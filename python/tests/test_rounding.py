"""The estimate on rounded input."""

from pathlib import Path

import pytest

import isoglue

TURNED = Path(__file__).parents[2] / "tests" / "data" / "rounded" / "morgan-scott-turned.msh"


def test_every_count_warns_of_the_dimension_that_was_meant() -> None:
    mesh = isoglue.load(TURNED)
    for call in lambda: mesh.dim(2), lambda: mesh.basis(2), mesh.hilbert, lambda: isoglue.verify(mesh, d=2):
        with pytest.warns(isoglue.MeshWarning, match="6 is proved and 7 estimated"):
            call()


def test_a_table_has_both_numbers() -> None:
    with pytest.warns(isoglue.MeshWarning):
        table = isoglue.load(TURNED).dimensions([2, 3])
    assert [(entry.dimension, entry.nearby) for entry in table] == [(6, 7), (16, 16)]


def test_the_estimate_can_be_spared_or_asked_for() -> None:
    assert isoglue.load(TURNED, nearby=False).dimensions(2)[0].nearby is None
    assert isoglue.load("meshes/morgan-scott").dimensions(2)[0].nearby is None
    assert isoglue.load("meshes/morgan-scott", nearby=True).dimensions(2)[0].nearby == 7
