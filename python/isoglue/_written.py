"""What all results share: they are rendered, saved, shown in a notebook and pickled."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _native, _options
from ._calls import Notices, run
from ._errors import Error
from ._numbers import index, word

if TYPE_CHECKING:
    from ._native import Job

T = TypeVar("T")

# A notebook would take minutes to typeset a large table.
_SHOWN_BYTES = 6_000
_SHOWN_SVG_BYTES = 4_000_000


class Written:
    """Something that can be written in the formats of its command."""

    _notices: Notices

    @property
    def _written(self) -> _native.Written:
        raise NotImplementedError

    def _inherit(self, earlier: Iterable[tuple[bool, str]]) -> None:
        """Keeps notices that were told before, without telling them again."""
        self._notices = list(dict.fromkeys([*earlier, *self._notices]))

    @property
    def formats(self) -> tuple[str, ...]:
        """The names that `render` takes. The first is the usual one."""
        return tuple(self._written.formats())

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was also issued as `MeshWarning`s when this or its mesh was made."""
        return tuple(text for is_warning, text in self._notices if is_warning)

    @property
    def notes(self) -> tuple[str, ...]:
        """Routine remarks, such as what was snapped. They also go to the logger "isoglue", at the level INFO."""
        return tuple(text for is_warning, text in self._notices if not is_warning)

    def _render(self, format: str, enough: int | None = None) -> str:
        return run(self._written.render(self.formats.index(format), enough))

    def render(self, format: str | None = None) -> str:
        """What the command prints with this `--format`; "latex-fragment" stands for `--fragment`."""
        name = self.formats[0] if format is None else word(format, "format").lower()
        if name not in self.formats:
            raise Error(f"this result has no format `{name:.60}`", f"choose from: {', '.join(self.formats)}")
        return self._render(name)

    def save(self, path: _options.Path, format: str | None = None) -> None:
        """Writes a file, by default in the format of its extension. An existing one is replaced whole or not at all."""
        name = _options.path(path)
        content = self.render(format or _native.format_of_file(name, self.formats)).encode()
        try:
            _replace(os.path.realpath(name), content)
        except (OSError, ValueError) as error:
            cause = f"it cannot be written: {getattr(error, 'strerror', error)}"
            remedy = "check the folder, the free space and the permissions; an existing file is as it was"
            raise Error(cause, remedy, name) from error

    def _beginning(self, format: str) -> str:
        """Whole lines, since a formula of Markdown has one line."""
        text = self._render(format, _SHOWN_BYTES)
        if len(text.encode()) < _SHOWN_BYTES:
            return text
        return text.rpartition("\n")[0] + "\n\n... print() or save() gives the rest.\n"


def _replace(path: str, content: bytes) -> None:
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        # A device or a pipe cannot be replaced, and a protected file must not be.
        with open(path, "wb") as device:
            device.write(content)
        return
    temporary = os.path.join(os.path.dirname(path), f".isoglue-{os.urandom(6).hex()}")
    try:
        with open(temporary, "xb") as file:
            if os.path.exists(path):
                shutil.copymode(path, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        if os.path.exists(temporary):
            os.remove(temporary)


class Kept(Written):
    """A result that the library cannot read back. Its pickle holds the text of each format."""

    def __init__(self, written: _native.Written | None, notices: Notices) -> None:
        self._source = written
        self._texts: dict[str, str | Error] = {}
        self._notices = notices

    @property
    def _written(self) -> _native.Written:
        assert self._source, "a pickle has all formats"
        return self._source

    @property
    def formats(self) -> tuple[str, ...]:
        """The names that `render` takes. The first is the usual one."""
        return tuple(self._texts) or super().formats

    def _render(self, format: str, enough: int | None = None) -> str:
        if not self._texts:
            return super()._render(format, enough)
        if isinstance(text := self._texts[format], Error):
            raise text
        return text[:enough]

    def _attempt(self, format: str) -> str | Error:
        try:
            return self._render(format)
        except Error as error:
            return error

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_source": None, "_texts": {format: self._attempt(format) for format in self.formats}}


class Plot(Kept):
    """A picture. A notebook shows it, and `save` writes it as .svg, or as .vtu for ParaView."""

    def __repr__(self) -> str:
        return f"<isoglue.Plot: save it as .{' or .'.join(self.formats)}>"

    def _repr_svg_(self) -> str | None:
        return self._shown(lambda: self)

    @staticmethod
    def _shown(draw: Callable[[], Plot]) -> str | None:
        """A notebook shows the text instead of a picture that is too large, or that cannot be drawn."""
        try:
            svg = draw().render("svg")
        except Error:
            return None
        return svg if len(svg) <= _SHOWN_SVG_BYTES else None


class Result(Kept):
    """The result of a command. It prints as the command does, and a notebook typesets it."""

    def __init__(self, answer: tuple[_native.Written, str], notices: Notices) -> None:
        super().__init__(answer[0], notices)
        self._json = answer[1]

    @cached_property
    def _data(self) -> Any:
        return json.loads(self._json)

    def _optional(self, key: str, kind: Callable[[Any], T]) -> T | None:
        return None if self._data.get(key) is None else kind(self._data[key])

    def json(self) -> Any:
        """The command's JSON as lists and dicts, with keys that have no attribute here. Exact numbers are strings."""
        return json.loads(self._json)

    def __str__(self) -> str:
        return self.render("text").rstrip()

    def __repr__(self) -> str:
        return self._beginning("text").rstrip()

    def _repr_markdown_(self) -> str:
        return self._beginning("markdown")


R = TypeVar("R", bound=Result)


def result(kind: type[R], job: Job[tuple[_native.Written, str]]) -> R:
    notices: Notices = []
    return kind(run(job, notices), notices)


class Listing(Result, Sequence[T], Generic[T]):
    """A result that is a sequence."""

    _NOUN = "entry"

    def _read(self) -> Iterator[T]:
        raise NotImplementedError

    @cached_property
    def _items(self) -> tuple[T, ...]:
        return tuple(self._read())

    def __len__(self) -> int:
        return len(self._items)

    @overload
    def __getitem__(self, number: int) -> T: ...
    @overload
    def __getitem__(self, number: slice) -> tuple[T, ...]: ...
    def __getitem__(self, number: int | slice) -> T | tuple[T, ...]:
        return self._items[number] if isinstance(number, slice) else self._items[index(number, len(self), self._NOUN)]


def drawing(of: Result) -> Plot:
    """The SVG of a result, as a picture by itself."""
    plot = Plot(None, [])
    plot._texts = {"svg": of.render("svg")}
    return plot
