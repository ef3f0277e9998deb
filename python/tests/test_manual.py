"""The notebook, the manual's examples and the docstrings run, and the package carries what it must."""

import doctest
import importlib.metadata
import json
import re
from pathlib import Path

import nbclient
import nbformat
import pytest

import isoglue

ROOT = Path(__file__).parents[2]
NOTEBOOK = ROOT / "python" / "example1.ipynb"


def test_the_notebook_is_stored_without_outputs() -> None:
    cells = json.loads(NOTEBOOK.read_text("utf-8"))["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


def test_the_notebook_shows_pictures_mathematics_and_the_papers_numbers(tmp_path: Path) -> None:
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.output_type == "stream"]
    shown = [output.data for output in outputs if output.output_type == "execute_result"]
    mesh, classified, table, loci, plane, numbers, check, theta, function = shown
    assert all("<svg" in each["image/svg+xml"] for each in (mesh, plane, function))
    assert "Lemma 8" in classified["text/markdown"] and "$61$" in table["text/markdown"]
    assert "$180 x_{2} - 11 = 0$" in loci["text/markdown"]
    assert numbers["text/plain"] == "({x2: 11/180, y2: 809/1800}, 61, 63)"
    assert "ok: the 63 functions" in check["text/markdown"] and "v" in theta["text/latex"]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_the_docstrings_examples() -> None:
    failed, attempted = doctest.testmod(isoglue)
    assert attempted >= 8 and not failed


def test_every_public_name_is_documented() -> None:
    owners = [getattr(isoglue, name) for name in isoglue.__all__ if name != "Number"]
    members = [each for owner in owners for name, each in vars(owner).items() if not name.startswith("_")]
    assert not [
        each for each in owners + members if (callable(each) or isinstance(each, property)) and not each.__doc__
    ]


def test_the_distribution_has_the_licences() -> None:
    files = {file.name: file for file in importlib.metadata.files("isoglue") or []}
    assert {"LICENSE-MIT", "LICENSE-APACHE", "LGPL-3.0.txt", "GPL-3.0.txt"} <= files.keys()
    assert "Crate: malachite-nz (LGPL-3.0-only)" in files["NOTICES.txt"].read_text()
