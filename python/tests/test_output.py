"""Every result is written as the command writes it, is shown in a notebook, and survives a pickle."""

import json
import pickle
import re
import stat
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import isoglue
from isoglue import Basis, Mesh, load

PAIR, MORGAN_SCOTT = "paper/example1-generic", "meshes/morgan-scott"
TITLE = r"<script>x</script> $a$ \(b\) *c* [d](http://e.f) | _g_ `h` &amp;"
RESULTS: dict[str, Callable[[], Any]] = {
    f"convert {PAIR} --set x1=3/8 --refine 1": lambda: load(PAIR, x1="3/8").refined(),
    "convert volumes/alfeld": lambda: load("volumes/alfeld"),
    f"classify {PAIR} -d 5,6 -r 2": lambda: load(PAIR).classify([5, 6], 2),
    "classify volumes/alfeld --all": lambda: load("volumes/alfeld").classify(),
    f"dim {MORGAN_SCOTT} -d 2..3 -r 0..1 --vanish 0": lambda: load(MORGAN_SCOTT).dimensions([2, 3], [0, 1], vanish=0),
    f"hilbert {MORGAN_SCOTT}": lambda: load(MORGAN_SCOTT).hilbert(),
    f"basis {PAIR} -d 3 --no-interior": lambda: load(PAIR).basis(3, interior=False),
    "basis domains/square-triangles --space bell": lambda: load("domains/square-triangles").basis(space="bell"),
    "basis patches/bilinear-pair -d 2 --knots 1": lambda: load("patches/bilinear-pair", knots=1).basis(2),
    "basis volumes/alfeld -d 2": lambda: load("volumes/alfeld").basis(2),
    f"loci {PAIR} --free x2,y2": lambda: load(PAIR).loci("x2", "y2"),
    f"sweep {PAIR} --vary y2 --from 0.6 --to 0.9 -d 3": lambda: load(PAIR).sweep("y2", 0.6, 0.9, 3),
    f"project {PAIR} --exact x^4 -d 3 --levels 0..1": lambda: load(PAIR).project("x^4", 3, levels=[0, 1]),
    f"verify {PAIR} -d 3 --formula d": lambda: isoglue.verify(PAIR, d=3, formula="d"),
    "fuzz --count 3 -d 3": lambda: isoglue.fuzz(3, d=3),
    f"plot {PAIR}": lambda: load(PAIR).plot(),
    f"plot {PAIR} -d 3 --function 1": lambda: load(PAIR).basis(3)[1].plot(),
    "cases paper": lambda: isoglue.cases("paper"),
}


def renderings(result: isoglue.Written) -> list[str]:
    return [result.render(name) for name in result.formats]


@pytest.mark.parametrize("line", RESULTS)
def test_a_result_is_the_commands_also_after_a_pickle(line: str, command: Any) -> None:
    result = RESULTS[line]()
    assert result.render() == command(*line.split()).stdout
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert renderings(copy) == renderings(result)
    if isinstance(result, isoglue.Result) and hasattr(result, "__len__"):
        assert list(copy) == list(result) == pickle.loads(pickle.dumps(list(result)))
    if isinstance(result, Basis):
        facts = [[(f.label, f.trace, f.functional, f.coefficients(0)) for f in each] for each in (copy, result)]
        assert facts[0] == facts[1] and copy.check()


def test_functions_and_errors_are_pickled(basis: Basis) -> None:
    study = load("domains/square-quad", refine=1).biharmonic(load=1, d=3)
    for function in basis[1], basis.combination({1: 2, 3: "1/3"}), pickle.loads(pickle.dumps(study)).solution:
        value = function(0.5, 0.25)
        assert pickle.loads(pickle.dumps(function))(0.5, 0.25) == value != 0
    one = Mesh(vertices=[(0, 0), (1, 0), (0, 1)], faces=[(0, 1, 2)], functionals=[{"at": 0}] * 3)
    for call in lambda: load(PAIR).basis(1), lambda: basis[99], lambda: one.basis(1, kind="nodal"):
        with pytest.raises(isoglue.Error) as caught:
            call()
        copy = pickle.loads(pickle.dumps(caught.value))
        assert (type(copy), str(copy), vars(copy)) == (caught.type, str(caught.value), vars(caught.value))


def test_a_pickle_needs_no_file(pair: Mesh, tmp_path: Path) -> None:
    pair.save(path := tmp_path / "pair.toml")
    pickled = pickle.dumps(load(path))
    path.unlink()
    assert pickle.loads(pickled).dim(6) == 61


def test_a_refusal_has_the_command_lines_words(command: Any) -> None:
    with pytest.raises(isoglue.Error) as caught:
        load(PAIR).basis(1)
    refused = command("basis", PAIR, "-d", "1")
    assert (refused.returncode, refused.stderr) == (2, f"error: {caught.value}\n")
    assert (caught.value.file, caught.value.place) == (PAIR, "element 0")


def test_a_title_stays_text(pair: Mesh) -> None:
    mesh = Mesh(pair.nets, title=TITLE)
    for svg in mesh._repr_svg_(), mesh.basis(2)[0]._repr_svg_():
        picture = ElementTree.fromstring(svg or "")
        assert TITLE in "".join(picture.itertext()) and not any("script" in each.tag for each in picture.iter())
    for result in mesh.classify(), mesh.dimensions(3), mesh.basis(2):
        heading = result._repr_markdown_().strip().splitlines()[0].removeprefix("#### ")
        assert "".join(ElementTree.fromstring(f"<p>{heading}</p>").itertext()) == TITLE
        assert not set(re.sub(r"</?span>|&#\d+;", "", heading)) & set("<>$\\*[]|_`&")


def test_a_notebook_gets_mathematics_and_no_more_than_it_can_set(pair: Mesh) -> None:
    assert r"\beta &= v^{2} - v + \frac{5}{4}" in pair.classify()._repr_markdown_()
    assert "| $r = 1$ | $43$ | $61$ |" in pair.dimensions([5, 6])._repr_markdown_()
    shown = pair.basis(8)._repr_markdown_()
    assert len(shown) < 10_000 and shown.count("$$") % 2 == 0 and "gives the rest" in shown
    assert load("volumes/alfeld")._repr_svg_() is None


def test_saving_replaces_a_file_whole_or_not_at_all(pair: Mesh, tmp_path: Path) -> None:
    path = tmp_path / "table.JSON"
    path.write_text("old")
    path.chmod(0o640)
    for bad in {"path": path, "format": "svg"}, {"path": tmp_path / "a.svg"}, {"path": tmp_path / "no" / "a.csv"}:
        with pytest.raises(isoglue.Error):
            pair.dimensions(6).save(**bad)
    assert path.read_text() == "old"
    pair.dimensions(6).save(path)
    assert json.loads(path.read_text("utf-8"))["results"][0]["dimension"] == 61
    assert (stat.S_IMODE(path.stat().st_mode), list(tmp_path.iterdir())) == (0o640, [path])
