"""Long calls: Ctrl-C, progress, threads and forks. The `isoglue` command keeps its statuses and signals."""

import _thread
import multiprocessing
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller
from typing import Any

import pytest

import isoglue
from isoglue import Mesh

ENDLESS: dict[str, Any] = {"count": 10**15, "d": 2, "check": "dimension"}


def interrupt_at_the_first_report() -> list[tuple[str, int, int]]:
    reports: list[tuple[str, int, int]] = []

    def progress(*report: Any) -> None:
        reports.append(report)
        _thread.interrupt_main()

    isoglue.configure(progress=progress)
    return reports


@pytest.mark.parametrize(
    "call",
    [
        lambda mesh: mesh.dim(12, r=4),
        lambda mesh: mesh.refined(5),
        lambda mesh: isoglue.verify(mesh, d=30),
    ],
)
def test_ctrl_c_leaves_the_interpreter_usable(
    pair: Mesh, call: Callable[[Mesh], object], monkeypatch: pytest.MonkeyPatch
) -> None:
    mesh = isoglue.load("meshes/mixed-curved", refine=2)
    # Without these delays, a call reports as soon as it runs. One that has ended even sooner is made again.
    monkeypatch.setattr("isoglue._calls._QUIET_SECONDS", 0)
    monkeypatch.setattr("isoglue._calls._POLL_MILLISECONDS", 0)
    reports = interrupt_at_the_first_report()
    with pytest.raises(KeyboardInterrupt):
        while not reports:
            call(mesh)
    isoglue.configure(progress=None)
    assert pair.dim(6, by_definition=True) == 61


def test_an_interrupted_campaign_has_its_report() -> None:
    reports = interrupt_at_the_first_report()
    with pytest.raises(isoglue.Interrupted) as caught:
        isoglue.fuzz(**ENDLESS)
    stage, done, steps = reports[0]
    assert caught.value.report.pairs >= done and not caught.value.report
    assert (stage, steps) == ("pairs", 10**15)


def test_progress_is_drawn_and_cleared(capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    isoglue.configure(progress=True)
    monkeypatch.setattr(sys.stderr, "flush", lambda: (monkeypatch.undo(), _thread.interrupt_main()))
    with pytest.raises(KeyboardInterrupt):
        isoglue.fuzz(**ENDLESS)
    _, drawn, cleared, rest = capsys.readouterr().err.split("\r")
    assert drawn.startswith("pairs [") and cleared.isspace() and not rest


def test_a_stop_leaves_the_calls_of_other_threads_alone(pair: Mesh) -> None:
    stopped = threading.Event()

    def formula(d: int) -> int:
        assert stopped.wait(60)
        return pair.dim(d)

    with ThreadPoolExecutor() as pool:
        other = pool.submit(isoglue.verify, pair, d=[3, 4], formula=formula)
        with pytest.raises(ZeroDivisionError):
            isoglue.fuzz(**ENDLESS, formula=lambda d: d / 0)
        stopped.set()
        assert other.result().ok
        assert list(pool.map(pair.dim, range(2, 7))) == [7, 16, 28, 43, 61]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"}.intersection(multiprocessing.get_all_start_methods())))
def test_other_processes_after_the_threads_have_run(method: str, pair: Mesh) -> None:
    meshes = [pair, isoglue.load("meshes/morgan-scott")]
    assert [mesh.dim(2) for mesh in meshes] == [7, 7]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert [len(basis) for basis in pool.map_async(methodcaller("basis", 3), meshes).get(120)] == [16, 16]
        with pytest.raises(isoglue.Error, match="geometry degree"):
            pool.apply_async(pair.basis, [1]).get(120)


def test_the_number_of_threads_changes_no_result(pair: Mesh) -> None:
    tables = set()
    for jobs in 1, 3:
        isoglue.configure(jobs=jobs)
        tables.add(pair.refined().basis(3).render("json"))
    assert len(tables) == 1


def test_the_commands_exit_statuses(command: Any) -> None:
    assert command("--version").stdout == f"isoglue {isoglue.__version__}\n"
    assert command("verify", "paper/example1-generic", "-d", "3", "--formula", "d").returncode == 1
    assert command("dim", "--no-such-option").returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signal")
def test_ctrl_c_ends_the_command() -> None:
    line = [sys.executable, "-m", "isoglue", "dim", "-", "-d", "3"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdin and process.stderr
        # More than a pipe holds, so that the command is reading once this returns.
        process.stdin.write(b" " * (1 << 21))
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")


def test_no_other_package_is_needed() -> None:
    script = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "sympy", "meshio", "IPython", "typing_extensions"]))
import isoglue
function = isoglue.load("paper/example1-generic").basis(2)[0]
print(function(0.3, 0.4), function.at(0, 0, 0).value)
function.sympy()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert done.stdout.endswith(" 1\n") and done.stderr.endswith("pip install sympy\n")
