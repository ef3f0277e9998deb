"""Campaigns on random meshes in special positions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, SupportsIndex

from . import _native, _options
from ._calls import Notices, attend, run
from ._errors import Error, unexpected
from ._formula import Formula, prepared
from ._mesh import Mesh, loads
from ._numbers import Counts, flag, flattened, items, word, words
from ._numbers import count as whole
from ._options import some
from ._polynomial import Polynomial, polynomial
from ._written import Result

# How long a campaign has after Ctrl-C to finish its current samples and report.
_GRACE_MILLISECONDS = 400


@dataclass(frozen=True)
class Example:
    """A sample that a campaign kept."""

    stratum: str
    smoothness: int
    case: str = field(repr=False)
    """The text of a case file that states its dimensions."""

    @property
    def mesh(self) -> Mesh:
        """The sample itself."""
        return loads(self.case)


@dataclass(frozen=True)
class Counterexample(Example):
    """The first sample that failed, shrunk."""

    degree: int
    """The lowest at which it fails."""
    dimension: int
    """The dimension there, by the definition."""
    reason: str


@dataclass(frozen=True)
class Observation(Example):
    """A dimension polynomial that was proved in one stratum, with its smallest example."""

    polynomial: Polynomial
    start: int
    """The least degree from which it holds on all its samples."""
    samples: int


class FuzzReport(Result):
    """The outcome of a campaign, or of some of its shards. It is true if it ran to its end without a failure."""

    def __init__(self, found: tuple[tuple[_native.Written, str], list[str]], notices: Notices) -> None:
        super().__init__(found[0], notices)
        self._cases = found[1]

    def __bool__(self) -> bool:
        return self.ok

    @property
    def ok(self) -> bool:
        """Whether it ran to its end without a failure."""
        return self.failures == 0 and not self._data["interrupted"]

    @property
    def pairs(self) -> int:
        """How many pairs or meshes were checked."""
        return int(self._data["pairs"])

    @property
    def failures(self) -> int:
        """How many of them failed."""
        return int(self._data["failures"])

    @property
    def strata(self) -> dict[str, int]:
        """The number of samples in each stratum that was reached."""
        return {each["name"]: each["pairs"] for each in self._data["strata"]}

    @property
    def counterexample(self) -> Counterexample | None:
        """The failing sample with the lowest number."""
        for each in self._data["counterexamples"]:
            rest = each["degree"], each["dimension"], each["reason"]
            return Counterexample(each["stratum"], each.get("smoothness", 1), self._cases[0], *rest)
        return None

    @property
    def observations(self) -> tuple[Observation, ...]:
        """With `tabulate`, the dimension polynomials that were met, by stratum and order."""

        def observation(row: Any, case: str) -> Observation:
            rest = polynomial(row["polynomial"], "d"), row["from"], row["samples"]
            return Observation(row["stratum"], row["smoothness"], case, *rest)

        cases = self._cases[len(self._data["counterexamples"]) :]
        return tuple(map(observation, self._data.get("polynomials", []), cases))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `fuzz`, with the `report` on the samples so far."""

    def __init__(self, report: FuzzReport) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return f"after {self.report.pairs} samples with {self.report.failures} failures; see its `report`"


def fuzz(
    count: SupportsIndex = 1000,
    *,
    seed: SupportsIndex = 1,
    d: Counts = range(2, 9),
    r: Counts = 1,
    formula: Formula | None = None,
    check: str = "basis",
    meshes: str = "pairs",
    straight: bool = False,
    kinds: str | Iterable[str] = (),
    cases: str | Iterable[str] = (),
    branches: str | Iterable[str] = (),
    geometry_degree: Counts | None = None,
    tabulate: bool = False,
    shard: tuple[SupportsIndex, SupportsIndex] = (1, 1),
) -> FuzzReport:
    """Draws meshes in special positions, and holds the counts, the bases and a formula against the definition.

    >>> fuzz(50, d=[3, 4], formula=lambda d, D0: D0 + 2 * d - 1).counterexample.degree
    3

    count: The samples of the whole campaign. Sample number k depends on the seed, the other options and k alone.
    formula: As for `verify`.
    check: "dimension" compares the counts only, which is much faster than "basis".
        That verifies the bases at one degree in turn, and "every-basis" at every degree.
    meshes: "pairs", "stars" around a vertex, or "patches" of up to 20 elements.
    straight, kinds, cases, branches: Only straight elements; only "tt", "tq" or "qq"; only with such an interface.
    geometry_degree: From 1 to 4. The default is 2.
    tabulate: Proves each sample's dimension polynomial, for `observations`.
    shard: `(i, n)` runs every n-th sample from the i-th on, with i from 1 to n. `merge` joins the reports.

    Ctrl-C raises `Interrupted` if the current samples end in time, and else a plain KeyboardInterrupt.
    """
    if whole(count, "count") == 0:
        raise Error("there are no samples", "ask for at least 1", place="count")
    if flag(straight, "straight") and geometry_degree is not None:
        raise Error("straight elements have the geometry degree 1", "leave out `straight` or `geometry_degree`")
    if len(part := [whole(each, "shard") for each in items(shard, "shard", "(i, n)")]) != 2:
        raise unexpected(shard, "(i, n)", "shard")
    settings = {
        "seed": whole(seed, "seed"),
        "count": whole(count, "count"),
        "degrees": some(d, "d"),
        "orders": some(r, "r"),
        "meshes": word(meshes, "meshes"),
        "check": word(check, "check"),
        "shard": part,
        "tabulate": flag(tabulate, "tabulate"),
        "straight": bool(straight),
        "kinds": words(kinds, "kinds"),
        "cases": words(cases, "cases"),
        "branches": words(branches, "branches"),
        "geometry_degrees": [2] if geometry_degree is None else some(geometry_degree, "geometry_degree"),
    }
    native, answer = prepared(formula)
    notices: Notices = []
    job = _native.fuzz(settings, native)
    try:
        attend(job, answer)
        return FuzzReport(run(job, notices), notices)
    except KeyboardInterrupt:
        job.wind_up()
        if job.wait(_GRACE_MILLISECONDS):
            raise Interrupted(FuzzReport(run(job, notices), notices)) from None
        raise
    finally:
        job.stop()


def merge(*reports: FuzzReport | _options.Path | Iterable[FuzzReport | _options.Path]) -> FuzzReport:
    """Joins the reports of the shards of one campaign, or their JSON files. It warns if some are missing."""
    sources = [
        (f"report {k}", each._json.encode()) if isinstance(each, FuzzReport) else _options.path(each, "a report")
        for k, each in enumerate(flattened(reports))
    ]
    notices: Notices = []
    return FuzzReport(run(_native.merge(sources), notices), notices)
