"""Meshes, the ways to make one, and the calls on it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, TypeVar

from . import _arguments, _native, _options
from ._arguments import Functional, Patch, Rule
from ._basis import Basis, NotUnisolvent
from ._calls import Notices, run, run_quietly
from ._classification import Classification
from ._dimensions import Dimensions, Hilbert
from ._errors import Error, unexpected
from ._families import Loci, Sweep
from ._meshio import gmsh_text
from ._net import Net, nets
from ._numbers import Counts, Number, count, counts, flag, flattened, fractions, items, joined, real, text, word
from ._options import Geometry, SpaceOptions, one_space, some, spaces
from ._study import Study
from ._written import Listing, Plot, Written, result

if TYPE_CHECKING:
    from typing_extensions import Unpack

W = TypeVar("W", bound=Written)

# The picture of more takes long to make, and shows nothing.
_SHOWN_ELEMENTS = 5_000


class Source(NamedTuple):
    """The bytes of a file or the keys for the case builder, with the name that errors call it by."""

    name: str
    content: bytes | dict[str, Any]


class Stage(NamedTuple):
    """What is done to a finished mesh: rules and functionals are added, and then it is cut."""

    additions: dict[str, Any]
    cuts: Geometry = Geometry()


class Mesh(Written):
    """A mesh or a volume that is proved regular and conforming. It never changes.

    >>> Mesh(["(0, 0) (0, 1); (1, 0)", [[(0, 0), (0, 1)], [(-1, "1/2")]]]).dim(3)
    13
    >>> Mesh(vertices=[(0, 0), (1, 0), (1, 1), (0, 1)], faces=[(0, 1, 2), (0, 2, 3)]).dim(3, r=0)
    16

    The arguments are the keys of a case file, as lists or NumPy arrays. A float means its shortest decimal, and a
    coordinate may be an expression in the parameters.

    elements: Control nets. Each is its rows of points, where rows that shrink make a triangle; or one text, as in a
        paper; or a `Net`, or an `Element` with weights. Three levels make a tetrahedron or a hexahedron.
    vertices: Points with two or three coordinates, one in each row.
    faces, polygons, cells: Straight elements by the numbers of their vertices: triangles and quadrilaterals; polygons
        with pieces of total degree d; tetrahedra, or hexahedra in Gmsh's order.
    patches: B-spline or NURBS patches.
    parameters: The names that coordinates may use, with their values.
    smooth, vanish: Rules that change the space on some edges or vertices.
    functionals: Those to which `basis(kind="nodal")` is dual.
    expect: Dimensions and cases for `verify`, as in a case file.
    snap: Moves nearly special positions onto special ones, within this fraction of an element's size.
    slits: Keeps sides apart that coincide but have other vertices.
    nearby: Whether each count comes with an estimate of the dimension to within the rounding, and warns if that is
        another. By default it does for mesh files, and for numbers with 12 or more significant digits.
    """

    def __init__(
        self,
        elements: Iterable[Any] | None = None,
        *,
        vertices: Iterable[Iterable[Number]] | None = None,
        faces: Iterable[Iterable[SupportsIndex]] | None = None,
        polygons: Iterable[Iterable[SupportsIndex]] | None = None,
        cells: Iterable[Iterable[SupportsIndex]] | None = None,
        patches: Iterable[Patch] | None = None,
        parameters: Mapping[str, Number] | None = None,
        smooth: Iterable[Rule] | None = None,
        vanish: Iterable[Rule] | None = None,
        functionals: Iterable[Functional] | None = None,
        expect: Iterable[Mapping[str, Any]] | None = None,
        title: str | None = None,
        snap: Number | None = None,
        slits: bool = False,
        nearby: bool | None = None,
    ) -> None:
        if expect is not None and flag(slits, "slits"):
            raise Error("`slits` drops the expectations, so nothing would test them", "give verify() a formula instead")
        keys = _arguments.keys(
            title=title,
            parameters=None if parameters is None else dict(_options.assignments(parameters)),
            element=None if elements is None else _arguments.elements(items(elements, "elements", "a list of nets")),
            vertices=vertices, faces=faces, polygons=polygons, cells=cells, patch=patches,
            smooth=smooth, vanish=vanish, functional=functionals, expect=expect,
        )  # fmt: skip
        self._read(Source("Mesh", keys), _options.geometry(snap=snap, slits=slits, nearby=nearby))

    def _read(self, source: Source, geometry: Geometry, stages: Iterable[Stage] = (), *, quiet: bool = False) -> None:
        self._source, self._geometry, self._notices = source, geometry, []
        self._stages: tuple[Stage, ...] = ()
        self._model = (run_quietly if quiet else run)(self._case.mesh(geometry), self._notices)
        # After a stage, the model without that stage's cuts.
        self._uncut = self._model
        for stage in stages:
            self._add(stage)

    def _add(self, stage: Stage) -> None:
        self._stages += (stage,)
        self._uncut = run(self._model.with_additions(self._source.name, stage.additions))
        self._model = self._uncut if stage.cuts == Geometry() else run(self._uncut.cut(stage.cuts))

    @classmethod
    def _of(cls, source: Source, geometry: Geometry, stages: Iterable[Stage] = ()) -> Mesh:
        mesh = cls.__new__(cls)
        mesh._read(source, geometry, stages)
        return mesh

    @classmethod
    def from_meshio(
        cls, mesh: Any, *, snap: Number | None = None, slits: bool = False, nearby: bool | None = None
    ) -> Mesh:
        """The cells of a `meshio.Mesh`, straight or of higher order. Its points and lines are passed over.

        It is read like a mesh file, so it is snapped within 1e-9 unless `snap` says otherwise.
        """
        return cls._of(Source("meshio", gmsh_text(mesh)), _options.geometry(snap=snap, slits=slits, nearby=nearby))

    def __getstate__(self) -> dict[str, Any]:
        stages = [(additions, tuple(cuts)) for additions, cuts in self._stages]
        return {"source": tuple(self._source), "geometry": tuple(self._geometry), "stages": stages}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of 0.1.0 has a longer source, and no stages.
        stages = [Stage(additions, Geometry(*cuts)) for additions, cuts in state.get("stages", [])]
        self._read(Source(*state["source"][:2]), Geometry(*state["geometry"]), stages, quiet=True)

    def _warned(self, outcome: W) -> W:
        """A doubt about the mesh is one about its results."""
        outcome._inherit((True, warning) for warning in self.warnings)
        return outcome

    @property
    def _case(self) -> _native.Case:
        return _native.Case(*self._source)

    @property
    def _family(self) -> _native.Case:
        if self._stages:
            remedy = "pass the rules to Mesh() or write them in the case, and leave out the cuts"
            raise Error("a family with free parameters cannot be refined, split or given rules afterwards", remedy)
        return self._case

    @property
    def _written(self) -> _native.Written:
        return self._model.written()

    @property
    def title(self) -> str | None:
        """The title, if the case has one."""
        return self._model.title()

    @property
    def is_volume(self) -> bool:
        """Whether the elements are tetrahedra or hexahedra."""
        return self._model.is_volume()

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The names of the case's parameters."""
        return tuple(run(self._case.parameters()))

    @cached_property
    def nets(self) -> tuple[Net, ...]:
        """The Bézier elements, after snapping and all cuts. A polygon is its triangles."""
        if self.is_volume:
            return nets(json.loads(self.render("json"))["element"])
        return tuple(
            Net(fractions(points), fractions(weights) if weights else None)
            for points, weights in run(self._model.nets())
        )

    def __len__(self) -> int:
        """The number of Bézier elements."""
        return self._model.element_count()

    def __repr__(self) -> str:
        noun = ("cell" if self.is_volume else "element") + "s" * (len(self) != 1)
        return f"<isoglue.Mesh of {len(self)} {noun}{f': {self.title!r}' if self.title else ''}>"

    def _repr_svg_(self) -> str | None:
        return Plot._shown(self.plot) if len(self) <= _SHOWN_ELEMENTS and not self.is_volume else None

    def sympy(self) -> list[Any]:
        """The geometry map of each element, as for `Net.sympy`."""
        return [net.sympy() for net in self.nets]

    def plot(self, *, nets: bool = True) -> Plot:
        """The elements with their control nets, and the interfaces coloured by branch."""
        return Plot(run(self._model.plot(flag(nets, "nets"))), [])

    def with_parameters(self, parameters: Mapping[str, Number] | None = None, /, **values: Number) -> Mesh:
        """The same case with other values of some parameters."""
        changed = dict(self._geometry.set + _options.assignments(parameters, values))
        return self._of(self._source, self._geometry._replace(set=tuple(changed.items())), self._stages)

    @property
    def _cuts(self) -> Geometry:
        """The last ones, which a further cut can join."""
        return self._stages[-1].cuts if self._stages else self._geometry

    def _copy(self) -> Mesh:
        mesh = type(self).__new__(type(self))
        # Without the cached properties, which are public.
        vars(mesh).update({name: value for name, value in vars(self).items() if name.startswith("_")})
        return mesh

    def _then(self, stage: Stage) -> Mesh:
        mesh = self._copy()
        mesh._add(stage)
        return mesh

    def _recut(self, cuts: Geometry) -> Mesh:
        if not self._stages:
            return self._of(self._source, cuts)
        mesh = self._copy()
        mesh._stages = (*self._stages[:-1], self._stages[-1]._replace(cuts=cuts))
        mesh._model = run(self._uncut.cut(cuts))
        return mesh

    def _as_case(self, *, is_cut: bool) -> _native.Case:
        """For `verify`, which takes cases: this mesh, or else this mesh before its last `_cuts`."""
        done = [self._geometry, *(stage.cuts for stage in self._stages)][: None if is_cut else -1]
        if not self._stages and done in ([], [Geometry()]):
            return self._case
        written = (self._model if is_cut else self._uncut).written()
        return _native.Case(self._source.name, run(written.render(self.formats.index("json"), None)).encode())

    def with_knots(self, knots: SupportsIndex) -> Mesh:
        """With so many equidistant new knots in each span and direction of each patch."""
        # Equidistant knots and refinement commute, so these join the earlier ones.
        spans = (self._cuts.knots + 1) * (count(knots, "knots") + 1)
        return self._recut(self._cuts._replace(knots=count(spans - 1, "knots")))

    def refined(self, times: SupportsIndex = 1) -> Mesh:
        """With every element cut into four, or every cell into eight, so many times."""
        now, new = self._cuts, count(times, "times")
        if now.split:
            return self._then(Stage({}, Geometry(refine=new)))
        return self._recut(now._replace(refine=count(now.refine + new, "times")))

    def split(self, kind: str) -> Mesh:
        """With every triangle or tetrahedron split.

        The kind is "clough-tocher", "powell-sabin-6" or "powell-sabin-12"; or "alfeld" or "worsey-farin".
        """
        now, new = self._cuts, word(kind, "kind")
        return self._then(Stage({}, Geometry(split=new))) if now.split else self._recut(now._replace(split=new))

    def with_rules(
        self, *, smooth: Iterable[Rule] = (), vanish: Iterable[Rule] = (), functionals: Iterable[Functional] = ()
    ) -> Mesh:
        """With more rules or functionals, which name vertices by their points, in plain numbers."""
        return self._then(Stage(_arguments.keys(smooth=smooth, vanish=vanish, functional=functionals)))

    def dim(
        self,
        d: SupportsIndex | None = None,
        r: SupportsIndex = 1,
        *,
        by_definition: bool = False,
        **space: Unpack[SpaceOptions],
    ) -> int:
        """The dimension of the C^r space of degree d, proved over Q. A named space has a default degree.

        `by_definition` takes the rank of the defining conditions instead of a construction's count. `SpaceOptions`
        has the other keywords, and `dimensions` makes a table.
        """
        return run(self._model.dim(one_space(d, r, space), flag(by_definition, "by_definition")))

    def dimensions(
        self,
        d: Counts | None = None,
        r: Counts = 1,
        *,
        by_definition: bool = False,
        polynomials: bool = False,
        **space: Unpack[SpaceOptions],
    ) -> Dimensions:
        """A table of `dim` for several degrees and orders, as in `dimensions(range(2, 9), r=[0, 1])`.

        `polynomials` adds the degree up to which each space has all polynomials in x and y.
        """
        chosen = spaces(None if d is None else some(d, "d"), some(r, "r"), space)
        how = flag(by_definition, "by_definition"), flag(polynomials, "polynomials")
        return self._warned(result(Dimensions, self._model.dimensions(chosen, *how)))

    def hilbert(self, r: Counts = 1, **space: Unpack[SpaceOptions]) -> Hilbert:
        """The dimension at every degree, proved: a `Series` for each order."""
        return self._warned(result(Hilbert, self._model.hilbert(spaces(None, some(r, "r"), space))))

    def classify(
        self,
        d: Counts | None = None,
        r: SupportsIndex | None = None,
        *,
        interfaces: Counts | None = None,
        **space: Unpack[SpaceOptions],
    ) -> Classification:
        """Each interface's gluing functions and its case, with the dimension at the degrees d.

        `r` adds the jets of the reparameterization. `interfaces` chooses some by number; `[]` leaves the summary.
        """
        chosen = spaces(None if d is None else counts(d, "d"), [] if r is None else [count(r, "r")], space)
        numbers = None if interfaces is None else counts(interfaces, "interfaces")
        return self._warned(result(Classification, self._model.classify(chosen, numbers)))

    def basis(
        self,
        d: SupportsIndex | None = None,
        r: SupportsIndex = 1,
        *,
        kind: str | None = None,
        interior: bool = True,
        **space: Unpack[SpaceOptions],
    ) -> Basis:
        """An exact basis of the space that `dim` counts.

        kind: "hermite", "parameters" or "syzygy" for a pair; "local" or "mds" for a mesh; "nodal" or "bspline" for a
            named space. "nodal" is also the basis dual to the mesh's functionals, and raises `NotUnisolvent`.
        interior: Whether to include the functions that belong to a single element.
        """
        notices: Notices = []
        name = None if kind is None else word(kind, "kind")
        chosen = one_space(d, r, space)
        found = run(self._model.basis(chosen, name, flag(interior, "interior")), notices)
        if found[0] is None:
            raise NotUnisolvent(found[1])
        return self._warned(Basis(found[0], notices))

    def loci(self, *free: Any, window: Iterable[Iterable[Number]] | None = None) -> Loci:
        """The equations of every special situation of a pair in which these parameters are free.

        They are names or SymPy symbols. For two, `window` gives the ranges `[(x0, x1), (y0, y1)]` of the picture.
        """
        if not (names := [word(str(name), "free") for name in flattened(free)]):
            raise Error("no parameter is free", 'name some, as in loci("x2", "y2")')
        ranges = None
        if window is not None:
            ranges = [[real(end, "window") for end in items(ends, "window")] for ends in items(window, "window")]
            if [len(ends) for ends in ranges] != [2, 2]:
                raise unexpected(window, "two ranges, as in [(-1, 1), (0, 2)]", "window")
        notices: Notices = []
        return Loci(run(self._family.loci(self._geometry, names, ranges), notices), notices)

    def sweep(
        self,
        vary: Any,
        start: Number,
        stop: Number,
        d: SupportsIndex,
        r: SupportsIndex = 1,
        **space: Unpack[SpaceOptions],
    ) -> Sweep:
        """Every value of one parameter from `start` to `stop`, both included, at which the branch or `dim` changes."""
        notices: Notices = []
        ends = [text(start, "start"), text(stop, "stop")]
        job = self._family.sweep(self._geometry, word(str(vary), "vary"), ends, one_space(d, r, space))
        return Sweep(run(job, notices), notices, str(vary))

    def interpolate(
        self,
        exact: Any,
        d: SupportsIndex | None = None,
        r: SupportsIndex = 1,
        *,
        levels: Counts = 0,
        then: Iterable[Mesh] = (),
        at: Iterable[Iterable[Number]] = (),
        **space: Unpack[SpaceOptions],
    ) -> Study:
        """As `project`, by a named space's own operator or by the mesh's functionals."""
        return self._study("interpolate", exact, one_space(d, r, space), levels, then, at)

    def project(
        self,
        exact: Any,
        d: SupportsIndex | None = None,
        r: SupportsIndex = 1,
        *,
        levels: Counts = 0,
        then: Iterable[Mesh] = (),
        at: Iterable[Iterable[Number]] = (),
        **space: Unpack[SpaceOptions],
    ) -> Study:
        """The L2 projection of a function, with its errors and their rates.

        exact: A string or a SymPy expression in x and y, with + - * / ^, sin, cos, exp, log, sqrt and pi.
        levels: How often the mesh is refined at each level, as in `range(4)`.
        then: Meshes for further levels, in a sequence that is not nested.
        at: Points at which each level's spline is evaluated.
        """
        return self._study("project", exact, one_space(d, r, space), levels, then, at)

    def biharmonic(
        self,
        exact: Any = None,
        d: SupportsIndex | None = None,
        r: SupportsIndex = 1,
        *,
        load: Any = None,
        levels: Counts = 0,
        then: Iterable[Mesh] = (),
        at: Iterable[Iterable[Number]] = (),
        **space: Unpack[SpaceOptions],
    ) -> Study:
        """Solves the biharmonic equation for an `exact` solution, or a clamped plate under a `load`. See `project`."""
        if (exact is None) == (load is None):
            raise Error("it takes either a solution or a load", "give one of exact= and load=")
        task, function = ("biharmonic", exact) if load is None else ("plate", load)
        return self._study(task, function, one_space(d, r, space), levels, then, at)

    def _study(self, task: str, function: Any, space: _options.Spaces, levels: Counts, then: Any, at: Any) -> Study:
        if callable(function) and not hasattr(function, "free_symbols"):
            raise unexpected(function, "a string or a SymPy expression in x and y, since its derivatives are needed")
        further, numbers = items(then, "then", "a list of meshes"), some(levels, "levels")
        for mesh in further:
            if not isinstance(mesh, Mesh):
                raise unexpected(mesh, "a list of meshes", "then")
        if further and numbers != [0]:
            raise Error("both `levels` and `then` say what the next level is", "give one of them")
        points = [joined(point, "at") for point in items(at, "at", "a list of points")]
        notices: Notices = []
        job = self._model.study([task, text(function)], space, numbers, [mesh._model for mesh in further], points)
        answer, solution = run(job, notices)
        return self._warned(Study(answer, notices, Basis(solution, [])[0]))


def load(
    source: _options.Path,
    /,
    *,
    parameters: Mapping[str, Number] | None = None,
    snap: Number | None = None,
    slits: bool | None = None,
    nearby: bool | None = None,
    knots: SupportsIndex | None = None,
    refine: SupportsIndex | None = None,
    split: str | None = None,
    **values: Number,
) -> Mesh:
    """Reads a case file, a Gmsh, G+Smo, GeoPDEs, OFF or OBJ file, or a built-in case such as "paper/example1-generic".

    Any other keyword sets the parameter of its name. One that is named like an option is set through `parameters`.

    snap, slits, nearby: As for `Mesh`. Mesh files are snapped within 1e-9 by default, and 0 reads them literally.
    knots, refine, split: As `Mesh.with_knots`, `Mesh.refined` and `Mesh.split`, in this order.
    """
    options = {"snap": snap, "slits": slits, "nearby": nearby, "knots": knots, "refine": refine, "split": split}
    return _loaded(Source(*run(_native.read_case(_options.path(source)))), parameters, values, options)


def loads(
    content: str | bytes,
    /,
    *,
    parameters: Mapping[str, Number] | None = None,
    snap: Number | None = None,
    slits: bool | None = None,
    nearby: bool | None = None,
    knots: SupportsIndex | None = None,
    refine: SupportsIndex | None = None,
    split: str | None = None,
    **values: Number,
) -> Mesh:
    """As `load`, from the content of a file."""
    if not isinstance(content, str | bytes):
        raise unexpected(content, "the text or the bytes of a file")
    options = {"snap": snap, "slits": slits, "nearby": nearby, "knots": knots, "refine": refine, "split": split}
    source = Source("text", content.encode(errors="replace") if isinstance(content, str) else content)
    return _loaded(source, parameters, values, options)


def _loaded(
    source: Source, parameters: Mapping[str, Number] | None, values: dict[str, Number], options: dict[str, Any]
) -> Mesh:
    named = dict(_options.assignments(parameters, values))
    if doubtful := {name for name, value in options.items() if value is not None} - named.keys():
        for name in doubtful.intersection(run(_native.Case(*source).parameters())):
            remedy = f"set the parameter with parameters={{{name!r}: ...}}; beside that, the keyword is the option"
            raise Error(f"`{name}` is both an option and a parameter of this case", remedy, source.name)
    return Mesh._of(source, _options.geometry(named, **options))


@dataclass(frozen=True)
class Case:
    """A built-in case, which `load` takes by its name."""

    name: str
    elements: int
    parameters: tuple[str, ...]
    title: str | None


class Catalog(Listing[Case]):
    """Built-in cases, sorted by name."""

    _NOUN = "case"

    def _read(self) -> Iterator[Case]:
        for each in self._data["cases"]:
            yield Case(each["name"], each["elements"], tuple(each["parameters"]), each["title"])


def cases(part: str = "") -> Catalog:
    """The built-in cases with `part` in their names."""
    return result(Catalog, _native.cases(word(part, "part")))
