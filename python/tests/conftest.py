"""Example 1 of Grošelj, Kapl, Knez, Takacs and Vitrih (2024), which most tests use."""

import signal
import subprocess
import sys
from collections.abc import Callable, Iterator

import pytest

import isoglue


@pytest.fixture(scope="session")
def pair() -> isoglue.Mesh:
    return isoglue.load("paper/example1-generic")


@pytest.fixture(scope="session")
def basis(pair: isoglue.Mesh) -> isoglue.Basis:
    return pair.basis(3)


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heeded() -> Iterator[None]:
    """A background job inherits an ignored SIGINT, and would pass that on to the commands that it starts."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.fixture(autouse=True)
def default_settings() -> Iterator[None]:
    yield
    isoglue.configure(jobs=None, progress=None)


@pytest.fixture(scope="session")
def command() -> Callable[..., subprocess.CompletedProcess[str]]:
    def run(*words: str) -> subprocess.CompletedProcess[str]:
        line = [sys.executable, "-m", "isoglue", *words]
        return subprocess.run(line, capture_output=True, encoding="utf-8", timeout=120, check=False)

    return run
