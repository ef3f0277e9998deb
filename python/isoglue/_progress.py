"""Draws the progress of a long call, in a notebook or on a terminal."""

import sys
from typing import Any


def _notebook() -> Any:
    """IPython's display module, if this is the kernel of a notebook."""
    shell = ipython.get_ipython() if (ipython := sys.modules.get("IPython")) else None
    return sys.modules.get("IPython.display") if hasattr(shell, "kernel") else None


class Line:
    """One line that is overwritten, and cleared at the end. Other than `always`, a file or a pipe gets none."""

    def __init__(self, always: bool) -> None:
        self._notebook = _notebook()
        self._is_wanted = sys.stderr is not None and (always or sys.stderr.isatty())
        self._handle: Any = None
        self._width = 0

    def show(self, stage: str, done: int, steps: int, seconds: float) -> None:
        bar = f" [{'=' * (30 * min(done, steps) // steps):30}] {done}/{steps}" if steps else ""
        text = f"{stage or 'computing'}{bar} ({seconds:.0f} s)"
        if self._handle:
            self._handle.update({"text/plain": text}, raw=True)
        elif self._notebook:
            self._handle = self._notebook.display({"text/plain": text}, raw=True, display_id=True)
        elif self._is_wanted:
            self._width = max(self._width, len(text))
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._handle:
            self._handle.update({"text/plain": ""}, raw=True)
        elif self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
