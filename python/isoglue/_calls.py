"""Waits for a call of the library: passes on its progress and notices, and stops it when Python raises."""

from __future__ import annotations

import logging
import sys
import time
import warnings
from collections.abc import Callable
from types import EllipsisType, FrameType
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias, TypeVar

from . import _native
from ._errors import MeshWarning
from ._numbers import flag, optional_count
from ._progress import Line
from ._wording import notice

if TYPE_CHECKING:
    from ._native import Job

T = TypeVar("T")
Notices: TypeAlias = list[tuple[bool, str]]
"""Each with whether it is a warning."""
Progress: TypeAlias = bool | Callable[[str, int, int], object] | None

_POLL_MILLISECONDS = 50
_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.25

_progress: Progress = None


def configure(*, jobs: SupportsIndex | EllipsisType | None = ..., progress: Progress | EllipsisType = ...) -> None:
    """Changes these settings for all later calls of this process.

    jobs: The threads of each call. None, the default, is one for each core. No result depends on it.
    progress: What a call shows after its first second. None, the default, is a line in a notebook or on a terminal;
        True writes it to any standard error, and False nowhere. A function gets the stage, the steps that are done,
        and their total or 0.
    """
    global _progress
    if jobs is not ...:
        _native.set_threads(optional_count(jobs, "jobs"))
    if progress is not ...:
        _progress = progress if progress is None or callable(progress) else flag(progress, "progress")


def attend(job: Job[T], answer: Callable[[list[str]], str] | None = None) -> None:
    """Returns when the job has its result. `answer` evaluates a formula for it."""
    started, progress, line = time.monotonic(), _progress, Line(always=_progress is True)
    due = started + _QUIET_SECONDS
    try:
        while not job.wait(_POLL_MILLISECONDS):
            if answer and (question := job.question()) is not None:
                job.answer(answer(question))
            if (now := time.monotonic()) >= due:
                due = now + _REDRAW_SECONDS
                if callable(progress):
                    progress(*job.stage())
                elif progress is not False:
                    line.show(*job.stage(), now - started)
    finally:
        line.clear()


def run_quietly(job: Job[T], notices: Notices, answer: Callable[[list[str]], str] | None = None) -> T:
    """The result of a job. Its notices are added to `notices`, also if it is refused."""
    try:
        if not job.wait(_POLL_MILLISECONDS):
            attend(job, answer)
        return job.result()
    finally:
        job.stop()
        notices += dict.fromkeys((is_warning, notice(text)) for is_warning, text in job.notices())


def run(job: Job[T], notices: Notices | None = None, answer: Callable[[list[str]], str] | None = None) -> T:
    """The same, and tells the notices."""
    notices = [] if notices is None else notices
    try:
        return run_quietly(job, notices, answer)
    finally:
        if notices:
            tell(notices)


def tell(notices: Notices) -> None:
    """Warns at the line that called the package, and logs the notes."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for is_warning, text in notices:
        if is_warning:
            warnings.warn(text, MeshWarning, stacklevel=level)
        else:
            logging.getLogger(__package__).info("%s", text)
