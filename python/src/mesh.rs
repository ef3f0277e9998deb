//! Cases, their meshes and volumes, and the calls on them.

use std::path::PathBuf;
use std::sync::Arc;

use isoglue::{
    Argument, BasisKind, BasisOptions, CaseBuilder, ClassifyOptions, Content, DimOptions, Domain, Either, Error,
    Format, Function, HilbertOptions, MeshOptions, Model, Net, Origin, Output, Patch, Problem, Progress, Rational,
    Result, Selection, Space, StudyOptions,
};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use crate::job::Job;
use crate::options::{Geometry, Spaces, optional};
use crate::table::Table;
use crate::written::Written;

/// The name and the bytes of a file or a built-in case.
#[pyfunction]
pub fn read_case(path: PathBuf) -> PyResult<Job> {
    Job::start(move |_| {
        let name = path.to_string_lossy();
        if name == "-" || path.exists() {
            return Content::read(&path).map(|content| (content.name().to_string(), content.bytes().to_vec()));
        }
        // Its refusal names the nearest case.
        isoglue::Case::open(&path)?;
        Ok((name.to_string(), isoglue::Case::builtin_text(&name).unwrap_or_default().into()))
    })
}

/// A case whose parameters are still symbols: the text of a file, or the arguments of `Mesh`.
#[pyclass(frozen, from_py_object, module = "isoglue._native")]
#[derive(Clone)]
pub struct Case(pub Arc<Origin>);

/// Python has made each value a list, a dict, a string, an int or a float, and has bounded their nesting.
fn argument(value: &Bound<'_, PyAny>) -> PyResult<Argument> {
    Ok(if let Ok(items) = value.cast::<PyList>() {
        Argument::List(items.iter().map(|item| argument(&item)).collect::<PyResult<_>>()?)
    } else if let Ok(table) = value.cast::<PyDict>() {
        Argument::Table(
            table.iter().map(|(key, item)| Ok((key.extract()?, argument(&item)?))).collect::<PyResult<_>>()?,
        )
    } else if value.is_instance_of::<PyString>() {
        Argument::Text(value.extract()?)
    } else {
        Argument::Number(value.repr()?.extract()?)
    })
}

fn builder(name: String, keys: &Bound<'_, PyDict>) -> PyResult<CaseBuilder> {
    keys.iter()
        .try_fold(CaseBuilder::new(name), |builder, (key, value)| Ok(builder.key(key.extract()?, argument(&value)?)))
}

fn family(origin: &Origin, geometry: Geometry) -> Result<isoglue::Case> {
    let (mut case, mut options) = (origin.read()?, geometry.options()?);
    let assignments = std::mem::take(&mut options.set);
    if options != MeshOptions::default() {
        let cause = "a family with free parameters cannot be refined, split, snapped or cut";
        return Err(Error::new(cause, "leave out every option of the geometry but the parameters"));
    }
    assignments.iter().try_for_each(|(name, value)| case.set(name, value)).map(|()| case)
}

#[pymethods]
impl Case {
    #[new]
    fn new(name: String, content: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(Arc::new(match content.cast::<PyDict>() {
            Ok(keys) => Origin::Builder(builder(name, keys)?),
            Err(_) => Origin::Memory(Content::new(name, content.extract::<&[u8]>()?)),
        })))
    }

    fn parameters(&self) -> PyResult<Job> {
        let origin = Arc::clone(&self.0);
        Job::start(move |_| Ok(origin.read()?.parameters().map(String::from).collect::<Vec<_>>()))
    }

    fn mesh(&self, geometry: Geometry) -> PyResult<Job> {
        let origin = Arc::clone(&self.0);
        Job::start(move |watch| {
            watch.begin("reading the mesh", 0);
            let (case, options) = (origin.read()?, geometry.options()?);
            Ok(Mesh(case.any_model(&options, &**watch)?.into()))
        })
    }

    fn loci(&self, geometry: Geometry, free: Vec<String>, window: Option<[[f64; 2]; 2]>) -> PyResult<Job> {
        let origin = Arc::clone(&self.0);
        Job::start(move |watch| {
            let mut loci = family(&origin, geometry)?.loci(&free, &**watch)?;
            window.map_or(Ok(()), |window| loci.set_window(window))?;
            Written::with_json(loci)
        })
    }

    fn sweep(&self, geometry: Geometry, parameter: String, ends: [String; 2], spaces: Spaces) -> PyResult<Job> {
        let origin = Arc::clone(&self.0);
        Job::start(move |watch| {
            let end = |option: &str, text: &str| text.parse::<Rational>().map_err(|error| error.at(option));
            let interval = end("--from", &ends[0])?..=end("--to", &ends[1])?;
            let case = family(&origin, geometry)?;
            Written::with_json(case.sweep(&parameter, interval, spaces.degree()?, &spaces.choice()?, &**watch)?)
        })
    }
}

fn of_faces(model: &Model<Either>, what: &str) -> Result<Model> {
    let refusal = |_| Error::new(format!("{what} is not available on a volume"), "give triangles and quadrilaterals");
    model.clone().into_model().map_err(refusal)
}

fn dim_options(spaces: Spaces, by_definition: bool, polynomials: bool) -> Result<DimOptions> {
    let mut options = DimOptions::new(spaces.needed_degrees()?);
    (options.space, options.orders) = (spaces.choice()?, spaces.orders);
    (options.by_definition, options.polynomials) = (by_definition, polynomials);
    Ok(options)
}

/// A validated mesh or volume.
#[pyclass(frozen, module = "isoglue._native")]
pub struct Mesh(Arc<Model<Either>>);

fn problem(name: &str, text: &str) -> Result<Problem> {
    let function = |option: &str| Function::parse(text).map_err(|error| error.at(option));
    Ok(match name {
        "interpolate" => Problem::Interpolation(function("--exact")?),
        "project" => Problem::Projection(function("--exact")?),
        "biharmonic" => Problem::Biharmonic(function("--exact")?),
        _ => Problem::Plate(function("--load")?),
    })
}

#[pymethods]
impl Mesh {
    fn title(&self) -> Option<&str> {
        self.0.title()
    }

    fn is_volume(&self) -> bool {
        matches!(self.0.mesh(), Either::Volume(_))
    }

    fn element_count(&self) -> usize {
        self.0.mesh().element_count()
    }

    /// With the knots, the refinement and then the split of these options.
    fn cut(&self, geometry: Geometry) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |_| Ok(Self(model.with_cuts(&geometry.options()?)?.into())))
    }

    fn with_additions(&self, name: String, keys: &Bound<'_, PyDict>) -> PyResult<Job> {
        let (model, additions) = (self.0.clone(), builder(name, keys)?);
        Job::start(move |_| Ok(Self(model.with_additions(&additions)?.into())))
    }

    /// The control points and any weights of each Bézier element, in rows. A volume has none.
    fn nets(&self) -> PyResult<Job> {
        fn rows<T, U>(patch: &Patch<T>, write: impl Fn(&T) -> U) -> Vec<Vec<U>> {
            patch.rows().map(|row| row.iter().map(&write).collect()).collect()
        }
        let net = |net: &Net| {
            let points = rows(&net.control_points(), |point| point.iter().map(Rational::to_string).collect::<Vec<_>>());
            (points, net.weight().map(|weight| rows(weight, Rational::to_string)))
        };
        let model = self.0.clone();
        Job::start(move |_| Ok(of_faces(&model, "a net")?.mesh().nets().iter().map(net).collect::<Vec<_>>()))
    }

    fn written(&self) -> Written {
        Written(self.0.clone())
    }

    fn dim(&self, spaces: Spaces, by_definition: bool) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |watch| {
            let options = dim_options(spaces, by_definition, false)?;
            Ok(model.count(&options, &**watch)?[0].dimension)
        })
    }

    fn dimensions(&self, spaces: Spaces, by_definition: bool, polynomials: bool) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |watch| {
            let options = dim_options(spaces, by_definition, polynomials)?;
            Written::with_json(model.dimensions(&options, &**watch)?)
        })
    }

    fn classify(&self, spaces: Spaces, interfaces: Option<Vec<usize>>) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |watch| {
            let mut options = ClassifyOptions::default();
            options.selection = interfaces.map_or(Selection::All, Selection::Numbers);
            options.space = spaces.choice()?;
            options.jets = spaces.orders.first().copied().unwrap_or(0);
            options.degrees = spaces.degrees.unwrap_or_default();
            if options.degrees.is_empty() && (options.space.space != Space::Full || options.space.pieces.is_some()) {
                watch.warn("space and pieces change only the dimension, which needs d");
            }
            Written::either_with_json(model.classify(&options, &**watch)?)
        })
    }

    fn hilbert(&self, spaces: Spaces) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |watch| {
            let mut options = HilbertOptions::default();
            (options.space, options.orders) = (spaces.choice()?, spaces.orders);
            Written::with_json(of_faces(&model, "the series")?.hilbert(&options, &**watch)?)
        })
    }

    /// A table, or else the JSON of a witness that the functionals are not unisolvent.
    fn basis(&self, spaces: Spaces, kind: Option<String>, interior: bool) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |watch| {
            let mut options = BasisOptions::new(spaces.degree()?);
            options.space = spaces.choice()?;
            options.kind = optional("basis", kind, BasisKind::ALL)?;
            options.interior = interior;
            let found = match options.kind == Some(BasisKind::Nodal) && !model.functionals().is_empty() {
                true => model.nodal_basis(&options, &**watch)?,
                false => Ok(model.basis(&options, &**watch)?),
            };
            Ok(match found {
                Ok(basis) => (Some(Table(basis.into())), None),
                Err(witness) => (None, Some(witness.render(Format::Json)?)),
            })
        })
    }

    fn plot(&self, nets: bool) -> PyResult<Job> {
        let model = self.0.clone();
        Job::start(move |_| match model.plot()? {
            Either::Mesh(plot) if !nets => Ok(Written::new(plot.without_nets())),
            plot => Ok(Written::either(plot)),
        })
    }

    /// The study, and the table of its last spline.
    fn study(
        &self,
        task: [String; 2],
        spaces: Spaces,
        levels: Vec<usize>,
        then: Vec<PyRef<'_, Self>>,
        at: Vec<String>,
    ) -> PyResult<Job> {
        let (model, then): (_, Vec<_>) = (self.0.clone(), then.iter().map(|mesh| mesh.0.clone()).collect());
        Job::start(move |watch| {
            let mut options = StudyOptions::new(problem(&task[0], &task[1])?, spaces.degree()?);
            options.space = spaces.choice()?;
            options.levels = levels;
            options.then = then.iter().map(|model| of_faces(model, "a solver")).collect::<Result<_>>()?;
            options.points.parse(&at, None)?;
            let study = of_faces(&model, "a solver")?.study(&options, &**watch)?;
            let solution = Table(study.table()?.into_basis()?.into());
            Ok((Written::with_json(study)?, solution))
        })
    }
}
