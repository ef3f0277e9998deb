//! A configuration from any source: a case file, a mesh file or the built-in catalog.

use std::path::Path;

use include_dir::{Dir, include_dir};

use super::format::{self, Content};
use super::{Source, case_file, display_name, json, read_bytes, toml, typography};
use crate::algebra::Rational;
use crate::algebra::expression::Expression;
use crate::error::{Error, Result, unknown};
use crate::limits;
use crate::mesh::{Domain, Mesh, Volume, with_rules};
use crate::notice::Notice;
use crate::progress::Progress;
use crate::source::{Design, Geometry, Located, Reading};
use crate::space::Functional;
use crate::verify::{self, Expectation, Plan, Verdict};

static CATALOG: Dir = include_dir!("$CARGO_MANIFEST_DIR/cases");

/// Control nets that may depend on parameters, with the values that are expected of them.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) title: Option<String>,
    pub(crate) design: Design,
    pub(crate) expectations: Vec<Expectation>,
    /// What the reader changed or passed over.
    pub(crate) notices: Vec<Notice>,
    reading: Reading,
}

impl Case {
    pub(super) fn new(design: Design) -> Self {
        Self {
            name: String::new(),
            title: None,
            design,
            expectations: Vec::new(),
            notices: Vec::new(),
            reading: Reading::default(),
        }
    }

    /// The geometry of a file that a program wrote, which is snapped unless the user says otherwise.
    fn generated(geometry: Geometry, notices: Vec<Notice>) -> Self {
        Self { notices, reading: Reading::generated(), ..Self::new((&geometry).into()) }
    }

    /// Reads a case in TOML or JSON, or a Gmsh, G+Smo, GeoPDEs, OFF or OBJ file. The path `-` is standard input.
    ///
    /// # Errors
    /// If the file cannot be read or is malformed.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(&display_name(path.as_ref()), read_bytes(path.as_ref())?)
    }

    /// Reads the same formats from memory, and tells them apart by their content. Errors carry `name`.
    ///
    /// # Errors
    /// If the content is malformed.
    pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Result<Self> {
        let case = Self::from_bytes(name, content.as_ref()).map_err(|error| error.in_file(name))?;
        Ok(Self { name: name.into(), ..case })
    }

    fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        let (source, is_json) = match format::read(name, bytes)? {
            Content::Mesh(geometry, notices) => return Ok(Self::generated(geometry, notices)),
            Content::Toml(source) => (source, false),
            Content::Json(source) => (source, true),
        };
        limits::CASE_BYTES.check(source.text.len())?;
        let repaired = Source::new(typography::repair(&source.text, !is_json));
        let root = if is_json { json::parse(&repaired) } else { toml::parse(&repaired) };
        let mut case = case_file::read(&root.map_err(|error| source.blame_code_page(error))?)?;
        if let Some(page) = source.code_page.filter(|_| case.title.as_ref().is_some_and(|title| !title.is_ascii())) {
            case.notices.push(Notice::Warning(format!("it is not Unicode, so its title is read as {page}")));
        }
        Ok(case)
    }

    /// A case of the built-in catalog, such as `paper/example1-generic`.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn builtin(name: &str) -> Result<Self> {
        Self::parse(
            name,
            Self::builtin_text(name).ok_or_else(|| unknown("built-in case", name, &Self::builtin_names()))?,
        )
    }

    /// The file of a built-in case.
    pub fn builtin_text(name: &str) -> Option<&'static str> {
        CATALOG.get_file(format!("{name}.toml"))?.contents_utf8()
    }

    /// The names of the built-in cases, sorted.
    pub fn builtin_names() -> Vec<String> {
        let files = CATALOG.dirs().flat_map(Dir::files);
        let mut names: Vec<String> =
            files.filter_map(|file| Some(file.path().to_str()?.strip_suffix(".toml")?.replace('\\', "/"))).collect();
        names.sort();
        names
    }

    /// The title, if the file has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The names of the parameters, sorted.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.design.parameters.keys().map(String::as_str)
    }

    /// Gives a parameter another value or expression. The file's expectations no longer apply, and are dropped.
    ///
    /// # Errors
    /// If there is no such parameter, or the expression is malformed.
    pub fn set(&mut self, parameter: &str, expression: &str) -> Result<()> {
        let place = format!("--set {}", crate::error::excerpt(parameter));
        let parsed = self.design.check_parameter(parameter).and_then(|()| Expression::parse(expression));
        let expression = parsed.map_err(|error| error.at(&place).in_file(&self.name))?;
        self.design.parameters.insert(parameter.into(), Located { expression, place });
        self.expectations.clear();
        Ok(())
    }

    /// Snaps within this fraction of the local size; zero reads literally. The default is 1e-9 for mesh files,
    /// and no snapping for case files.
    ///
    /// # Errors
    /// Unless the tolerance is between 0 and 1/10.
    pub fn set_snap(&mut self, tolerance: Rational) -> Result<()> {
        if !tolerance.is_rational() {
            return Err(Error::new(format!("the snapping tolerance {tolerance} is irrational"), "try 1e-9"));
        }
        if tolerance.is_negative() || tolerance > Rational::new(1, 10) {
            return Err(Error::new(
                format!("the snapping tolerance {tolerance} is not between 0 and 1/10"),
                "it is relative to an element's size: try 1e-9",
            ));
        }
        self.reading.tolerance = tolerance;
        Ok(())
    }

    /// Sides that the file keeps apart stay apart, although they coincide. The file's expectations are dropped.
    pub fn keep_slits(&mut self) {
        self.reading.slits = true;
        self.expectations.clear();
    }

    /// Whether each dimension comes with an estimate of that to within the rounding. By default it does for a mesh file,
    /// and for a case with a decimal of 12 or more significant digits.
    pub fn set_nearby(&mut self, is_wanted: bool) {
        self.reading.nearby = Some(is_wanted);
    }

    pub(crate) fn keep_rational(&mut self) {
        self.reading.keeps_rational = true;
    }

    pub(crate) fn has_slits(&self) -> bool {
        self.reading.slits
    }

    /// Whether it has tetrahedra or hexahedra, so that [`Case::volume_model`] takes it and [`Case::mesh`] does not.
    pub fn is_volume(&self) -> bool {
        !self.design.geometry.cells.is_empty()
    }

    /// The validated volume. What was snapped or passed over is told also before a refusal.
    pub(crate) fn volume(&self, progress: &dyn Progress) -> Result<Volume> {
        let mut notices = self.notices.clone();
        let read =
            self.design.cells().and_then(|geometry| self.reading.volume(geometry, self.design.digits(), &mut notices));
        Notice::folded(notices).iter().for_each(|notice| notice.tell(&self.name, progress));
        self.named(read.and_then(|volume| with_rules(volume, &self.design.rules(&[])?, &Rational::default())))
    }

    /// The validated mesh.
    ///
    /// # Errors
    /// If it is a volume, a coordinate cannot be evaluated, or as for [`Mesh::new`].
    pub fn mesh(&self) -> Result<Mesh> {
        self.mesh_with_notices(|_| {})
    }

    /// As [`Case::mesh`], and passes on what was snapped, split or passed over.
    ///
    /// # Errors
    /// As for [`Case::mesh`].
    pub fn mesh_with_notices(&self, mut notice: impl FnMut(&str)) -> Result<Mesh> {
        Ok(self.read_mesh(|each| notice(each.text()))?.1)
    }

    /// As [`Case::mesh`], and tells one note of the routine steps, and a warning for each doubt.
    pub(crate) fn mesh_telling(&self, progress: &dyn Progress) -> Result<Mesh> {
        Ok(self.read_mesh(|each| each.tell(&self.name, progress))?.1)
    }

    /// The snapped numbers and their mesh. What the reader noticed is told even if it is refused, as a likely cause.
    pub(crate) fn read_mesh(&self, tell: impl FnMut(&Notice)) -> Result<(Geometry, Mesh)> {
        let mut notices = self.notices.clone();
        let read = self.design.geometry(&[]).and_then(|geometry| self.reading.mesh(geometry, self.design.digits()));
        let mesh = read.and_then(|(geometry, mesh, more)| {
            notices.extend(more);
            Ok((geometry, with_rules(mesh, &self.design.rules(&[])?, &self.reading.slack())?))
        });
        Notice::folded(notices).iter().for_each(tell);
        self.named(mesh)
    }

    /// The functionals of the file as they are typed, for [`Splines::functionals`](crate::Splines::functionals).
    ///
    /// # Errors
    /// If a coordinate cannot be evaluated.
    pub fn functionals(&self) -> Result<Vec<Functional>> {
        self.functionals_on(None)
    }

    /// The same, where those at a vertex follow it if snapping moved it.
    pub(crate) fn functionals_on(&self, snapped: Option<&Mesh>) -> Result<Vec<Functional>> {
        let mut all = self.named(self.design.functionals())?;
        snapped
            .iter()
            .for_each(|mesh| mesh.onto_vertices(all.iter_mut().map(|each| &mut each[0]), &self.reading.slack()));
        Ok(all.iter().map(|vectors| Functional::of_vectors(vectors)).collect())
    }

    /// Holds the file's expectations, and every construction's dimensions over a range of degrees, against the definition.
    ///
    /// # Errors
    /// As for [`Case::mesh`], or if an expectation does not apply to the mesh.
    pub fn verify(&self) -> Result<Verdict> {
        let domain = if self.is_volume() { self.volume(&())?.into_either() } else { self.mesh()?.into_either() };
        self.named(verify::verify(domain.as_either(), &self.expectations, &Plan::default(), &()))
    }

    /// Names this case in an error.
    pub(crate) fn named<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.in_file(&self.name))
    }
}
