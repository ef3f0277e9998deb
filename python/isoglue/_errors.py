"""Refusals and warnings."""

import importlib
import reprlib
from typing import Any


class Error(ValueError):
    """Input that isoglue refuses, in the words of the command line but with Python's keywords for its flags."""

    def __init__(self, cause: str, remedy: str, file: str | None = None, place: str | None = None) -> None:
        super().__init__(cause, remedy, file, place)
        self.cause = cause
        """What is wrong."""
        self.remedy = remedy
        """What to do about it."""
        self.file = file
        """The file or built-in case that was being read."""
        self.place = place
        """The line, key, argument or element at fault."""

    def __str__(self) -> str:
        return "".join(f"{part}: " for part in (self.file, self.place) if part) + f"{self.cause}\n  help: {self.remedy}"


class MissingIndexError(Error, IndexError):
    """A number that nothing has."""


class MeshWarning(UserWarning):
    """Something that may make a result other than you meant."""


def unexpected(value: object, wanted: str, place: str | None = None) -> Error:
    is_long = isinstance(value, int) and value.bit_length() > 128
    return Error(f"found {'a very long integer' if is_long else reprlib.repr(value)}", f"give {wanted}", place=place)


def optional(module: str) -> Any:
    """Imports a package that isoglue does not require."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"this call needs {package}: pip install {package}", name=package) from error
