//! `verify`, `fuzz` and `merge`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use isoglue::{
    Branch, Campaign, Content, EdgeCase, FormulaFn, Meshes, Origin, Rational, Report, Result, Shape, Verification,
    VerifyOptions,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::job::{Job, Watch, locked};
use crate::mesh::Case;
use crate::options::{Geometry, Spaces, one_of};
use crate::written::Written;

#[derive(FromPyObject)]
pub enum Formula {
    Text(String),
    /// The title of a Python function, and the names of its arguments.
    Function(String, Vec<String>),
}

/// Few values of the invariants occur, so Python is asked once for each.
fn asking(title: &str, names: &[String], watch: &Arc<Watch>) -> Result<FormulaFn> {
    let (watch, known) = (Arc::clone(watch), Mutex::new(HashMap::<Vec<Rational>, Rational>::new()));
    let answer = move |values: &[Rational]| {
        if let Some(answer) = locked(&known).get(values) {
            return Ok(answer.clone());
        }
        let answer: Rational = watch.ask(values.iter().map(Rational::to_string).collect())?.parse()?;
        locked(&known).insert(values.into(), answer.clone());
        Ok(answer)
    };
    match names.iter().any(|name| name == "dim") {
        true => FormulaFn::claiming(title, names, move |values| Ok(answer(values)? == Rational::from(1))),
        false => FormulaFn::giving(title, names, answer),
    }
    .map_err(|error| error.at("--formula"))
}

/// Whether a formula may use this name.
#[pyfunction]
pub fn is_invariant(name: &str) -> bool {
    FormulaFn::claiming("", &["dim", name], |_| Ok(true)).is_ok()
}

#[derive(FromPyObject)]
pub enum Source {
    Memory(String, PyBackedBytes),
    Path(PathBuf),
}

impl Source {
    fn content(&self) -> Result<Content> {
        match self {
            Self::Memory(name, bytes) => Ok(Content::new(name, &bytes[..])),
            Self::Path(path) => Content::read(path),
        }
    }
}

#[derive(FromPyObject)]
pub enum Cases {
    One(Case),
    Path(PathBuf),
}

#[pyfunction]
pub fn verify(
    sources: Vec<Cases>,
    geometry: Geometry,
    spaces: Spaces,
    formula: Option<Formula>,
    all_degrees_from: Option<usize>,
) -> PyResult<Job> {
    Job::start(move |watch| {
        let mut options = VerifyOptions::default();
        options.mesh = geometry.options()?;
        options.space = spaces.choice()?;
        (options.degrees, options.all_degrees_from) = (spaces.degrees, all_degrees_from);
        match formula {
            Some(Formula::Function(title, names)) => options.formula_fn = Some(asking(&title, &names, watch)?),
            Some(Formula::Text(text)) => options.formula = Some(text),
            None => {}
        }
        let mut origins = if sources.is_empty() { Origin::gather(&[""; 0])? } else { Vec::new() };
        for source in sources {
            match source {
                Cases::Path(path) => origins.extend(Origin::gather(&[path])?),
                Cases::One(case) => origins.push(Arc::unwrap_or_clone(case.0)),
            }
        }
        Written::with_json(Verification::run(&origins, &options, &**watch)?)
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    seed: u64,
    count: u64,
    degrees: Vec<usize>,
    orders: Vec<usize>,
    meshes: String,
    check: String,
    shard: [u64; 2],
    tabulate: bool,
    straight: bool,
    kinds: Vec<String>,
    cases: Vec<String>,
    branches: Vec<String>,
    geometry_degrees: Vec<usize>,
}

fn each_of<T: Copy + ToString>(option: &str, names: &[String], all: &[T]) -> Result<Vec<T>> {
    names.iter().map(|name| one_of(option, name, all)).collect()
}

impl Settings {
    fn campaign(self) -> Result<Campaign> {
        let shape = |letter: u8| if letter == b't' { Shape::Triangle } else { Shape::Quad };
        let kinds = each_of("kind", &self.kinds, &["tt", "tq", "qq"])?;
        let mut campaign = Campaign::new(self.seed, self.count)
            .degrees(self.degrees)
            .smoothness(self.orders)
            .meshes(one_of("choice of meshes", &self.meshes, Meshes::ALL)?)
            .kinds(kinds.iter().map(|kind| [0, 1].map(|l| shape(kind.as_bytes()[l]))))
            .cases(each_of("case", &self.cases, EdgeCase::ALL)?)
            .branches(each_of("branch", &self.branches, Branch::ALL)?)
            .geometry_degrees(self.geometry_degrees)?
            .shard(self.shard[0], self.shard[1])?;
        if self.tabulate {
            campaign = campaign.tabulated();
        }
        if self.straight {
            campaign = campaign.straight();
        }
        Ok(match one_of("check", &self.check, &["dimension", "basis", "every-basis"])? {
            "dimension" => campaign.dimensions_only(),
            "every-basis" => campaign.every_basis(),
            _ => campaign,
        })
    }
}

/// The report, and the case files of its counterexample and then of its examples.
fn with_examples(report: Report) -> Result<((Written, String), Vec<String>)> {
    let counterexample = report.counterexample().map(|found| found.to_toml());
    let files = counterexample.into_iter().chain(report.observations().map(|each| each.to_toml())).collect();
    Ok((Written::with_json(report)?, files))
}

#[pyfunction]
pub fn fuzz(settings: Settings, formula: Option<Formula>) -> PyResult<Job> {
    Job::start(move |watch| {
        let campaign = settings.campaign()?;
        let campaign = match formula {
            Some(Formula::Function(title, names)) => campaign.formula_fn(asking(&title, &names, watch)?),
            Some(Formula::Text(text)) => campaign.formula(&text).map_err(|error| error.at("--formula"))?,
            None => campaign,
        };
        with_examples(campaign.run_with(&**watch)?)
    })
}

#[pyfunction]
pub fn merge(reports: Vec<Source>) -> PyResult<Job> {
    Job::start(move |watch| {
        with_examples(Report::merged(&reports.iter().map(Source::content).collect::<Result<Vec<_>>>()?, &**watch)?)
    })
}
