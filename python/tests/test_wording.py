"""Messages name Python's keywords and not the command's flags, and leave the user's own text alone."""

import inspect
import re
from collections.abc import Callable
from pathlib import Path

import pytest

import isoglue
from isoglue import Mesh, load
from isoglue._wording import notice

ROOT = Path(__file__).parents[2]
PAIR = "paper/example1-generic"
FAN = "vertices = [[0,0], [1,0], [0,1], [-1,0], [0,-1], [1,0]]\nfaces = [[0,1,2], [0,2,3], [0,3,4], [0,4,5]]"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: load(PAIR, snap=1), "snap=: the snapping tolerance"),
        (lambda: load(PAIR, knots=1), "with triangles by refine="),
        (lambda: load(PAIR, x9=1), "the parameter x9: unknown parameter"),
        (lambda: load("domains/square-triangles").dim(5, r=2, space="argyris"), 'leave out r=, or choose space="full"'),
        (lambda: load(PAIR).hilbert(regularity="max"), "as in d=range(3, 10)"),
        (lambda: load(PAIR).project("x +", 3), "exact=: "),
        (lambda: load("meshes/morgan-scott-family").loci("t"), "use `mesh.sweep()`"),
        (lambda: load("volumes/alfeld", slits=True), "leave out slits=True"),
        (lambda: load("no-such-case"), "`isoglue.cases()` lists"),
        (lambda: isoglue.configure(jobs=0), "jobs= is 0"),
        (lambda: Mesh(), "add elements= with its points"),
    ],
)
def test_a_refusal_names_the_keyword(call: Callable[[], object], words: str) -> None:
    with pytest.raises(isoglue.Error, match=re.escape(words)):
        call()


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("pass --snap TOL, or try --snap 1e-9.", "pass snap=TOL, or try snap=1e-9."),
        ("--nearby asks for it (--no-nearby spares it)", "nearby=True asks for it (nearby=False spares it)"),
        ("leave out --space and --vertex-smoothness", "leave out space= and vertex_smoothness="),
        ("`isoglue basis --basis nodal` shows why", '`mesh.basis(kind="nodal")` shows why'),
        ("`isoglue hilbert -r 2` has it", "`mesh.hilbert(r=2)` has it"),
        ("run `gmsh -2 FILE -r -o mesh.msh` at x = -d/2", "run `gmsh -2 FILE -r -o mesh.msh` at x = -d/2"),
    ],
)
def test_flags_become_keywords(flags: str, keywords: str) -> None:
    assert notice(flags) == keywords


def test_the_users_text_stays(tmp_path: Path) -> None:
    path = tmp_path / "my --snap -r 2 run"
    path.write_text(f'title = "--slits"\n{FAN}')
    with pytest.warns(isoglue.MeshWarning, match="slits=True keeps them apart"):
        mesh = load(path)
    assert mesh.title == "--slits" and mesh.warnings[0].startswith(f"{path}: ")
    for key in "a --snap b", "isoglue dim":
        path.write_text(f'"{key}" = 1')
        with pytest.raises(isoglue.Error, match=f"unknown key `{key}`") as caught:
            load(path)
        assert caught.value.file == str(path)
    error = isoglue.verify(tmp_path / path.name, "volumes/alfeld", slits=True)[1].error
    assert error and error.endswith("leave out slits=True")
    with pytest.raises(isoglue.Error, match='found the text "x -d 3"'):
        Mesh(vertices=["x -d 3"], faces=[])  # type: ignore[list-item]


def test_every_flag_in_a_message_of_the_library_is_a_keyword() -> None:
    calls = [load, isoglue.verify, isoglue.fuzz, isoglue.configure, isoglue.Basis.plot, *vars(Mesh).values()]
    known = {name for call in calls if inspect.isfunction(call) for name in inspect.signature(call).parameters}
    known |= set(isoglue.SpaceOptions.__annotations__)
    # Reports are the command's own output, and only the page edits drafts.
    skipped = {"cli", "report", "draft.rs"}
    files = [file for file in (ROOT / "src").rglob("*.rs") if not skipped.intersection(file.relative_to(ROOT).parts)]
    lines = [line for file in files for line in file.read_text("utf-8").splitlines() if "//" not in line]
    texts = [text for line in lines for text in re.findall(r'"([^"]*)"', line) if re.search("--[a-z]|`isoglue ", text)]
    assert len(texts) > 50
    for text in map(notice, texts):
        assert not re.search("--[a-z]|`isoglue ", text)
        assert set(re.findall(r"([a-z_]+)=", text)) <= known, text
