"""Cases, constructions and formulas, held against the definition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex

from . import _native, _options
from ._calls import Notices, run
from ._errors import Error
from ._formula import Formula, prepared
from ._mesh import Mesh
from ._numbers import Counts, Number, count, flattened, fraction, optional_count
from ._options import SpaceOptions, some, spaces
from ._wording import notice
from ._written import Listing

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Verdict:
    """The outcome on one case."""

    name: str
    ok: bool
    checks: int
    """How many values were compared."""
    mismatches: tuple[str, ...]
    """A sentence for each that differed."""
    error: str | None
    """Why the case could not be verified."""
    proved_from: int | None
    """With `from_degree`, the degree from which on the formula is proved."""
    first_failure: int | None
    """Or else the least at which it fails."""


class Verification(Listing[Verdict]):
    """A verdict for each case. It is true if none failed."""

    _NOUN = "case"

    def _read(self) -> Iterator[Verdict]:
        for each in self._data["results"]:
            failure = None if each.get("first_failure") is None else int(fraction(str(each["first_failure"])))
            head = each["name"], each["ok"], each["checks"], tuple(each["mismatches"])
            yield Verdict(*head, each["error"] and notice(each["error"]), each.get("proved_from"), failure)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def ok(self) -> bool:
        """Whether no case failed."""
        return self.failures == 0

    @property
    def failures(self) -> int:
        """How many cases have a mismatch, or could not be verified."""
        return int(self._data["failures"])

    @property
    def checks(self) -> int:
        """How many values were compared."""
        return int(self._data["checks"])

    @property
    def formula_cases(self) -> int | None:
        """On how many cases the formula's invariants are defined. The others did not test it."""
        return self._optional("formula_cases", int)


def verify(
    *cases: Mesh | _options.Path | Iterable[Mesh | _options.Path],
    d: Counts | None = None,
    r: SupportsIndex = 1,
    formula: Formula | None = None,
    from_degree: SupportsIndex | None = None,
    parameters: Mapping[str, Number] | None = None,
    snap: Number | None = None,
    slits: bool = False,
    nearby: bool | None = None,
    knots: SupportsIndex = 0,
    refine: SupportsIndex = 0,
    split: str | None = None,
    **space: Unpack[SpaceOptions],
) -> Verification:
    """Holds each case's expectations, every construction and a formula against the definition.

    >>> verify("paper", d=[3, 4], formula=lambda dim, D0: dim > D0).ok
    True

    cases: Meshes, files, folders, built-in cases or their folders, or lists of them. By default the built-in catalog.
    d: The degrees. By default a range that suits each case.
    formula: Text such as "D0 + 2*d - 1" or "dim >= schumaker". Or a function whose arguments without a default are
        named after invariants, and which returns the dimension; if one is `dim`, it returns whether its claim holds.
        It is called on this thread, once for each combination of values.
    from_degree: Proves a formula in text for every degree from this one on, or finds the least at which it fails.

    The other keywords are those of `load`, for every case, and `SpaceOptions`.
    """
    listed = flattened(cases)
    if cases and not listed:
        raise Error("the list of cases is empty", "give some, or no list for the built-in catalog")
    geometry = _options.geometry(parameters, snap, slits, knots, refine, split, nearby)
    chosen = spaces(None if d is None else some(d, "d"), [count(r, "r")], space)
    # A mesh by itself is cut again, since a case with plain numbers says less.
    is_alone = len(listed) == 1 and isinstance(listed[0], Mesh) and geometry == _options.Geometry()
    if is_alone:
        geometry = listed[0]._cuts

    def source(case: object) -> str | _native.Case:
        if isinstance(case, Mesh):
            return case._as_case(is_cut=not is_alone)
        return _options.path(case, "a mesh or a path")

    sources = [source(each) for each in listed]
    native, answer = prepared(formula)
    notices: Notices = []
    job = _native.verify(sources, geometry, chosen, native, optional_count(from_degree, "from_degree"))
    return Verification(run(job, notices, answer), notices)
