//! Basis tables. A function that is no member of one, such as a combination, is a table by itself.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use isoglue::{Basis, Check, CheckOptions, Content, Either, Error, Points, Result, Space};
use pyo3::prelude::*;

use crate::job::Job;
use crate::options::{numbers, optional};
use crate::spline::Spline;
use crate::written::Written;

/// Python passes only the numbers of functions that exist.
#[pyclass(frozen, module = "isoglue._native")]
pub struct Table(pub Arc<Basis<Either>>);

#[derive(FromPyObject)]
pub struct Claim(Option<usize>, Option<String>, Option<usize>);

impl Claim {
    fn options(self) -> Result<CheckOptions> {
        let (Self(smoothness, space, pieces), mut options) = (self, CheckOptions::default());
        let positive = |k| NonZeroUsize::new(k).ok_or_else(|| Error::new("there are 0 pieces", "choose at least 1"));
        options.smoothness = smoothness;
        options.space = optional("space", space, Space::ALL)?;
        options.pieces = pieces.map(positive).transpose()?;
        Ok(options)
    }
}

#[pyfunction]
pub fn read_file(path: PathBuf) -> PyResult<Job> {
    Job::start(move |_| Content::read(path).map(|content| (content.name().to_string(), content.bytes().to_vec())))
}

#[pyfunction]
pub fn check_table(path: PathBuf, claim: Claim) -> PyResult<Job> {
    Job::start(move |watch| Written::with_json(Check::of_table(&Content::read(path)?, &claim.options()?, &**watch)?))
}

#[pymethods]
impl Table {
    #[staticmethod]
    fn parse(name: String, content: &[u8]) -> PyResult<Job> {
        let content = content.to_vec();
        Job::start(move |_| Ok(Self(isoglue::Table::parse_any(&name, content)?.into())))
    }

    fn function_count(&self) -> usize {
        self.0.functions().len()
    }

    fn label(&self, function: usize) -> Option<&str> {
        self.0.functions().get(function).map(|function| function.label())
    }

    fn is_volume(&self) -> bool {
        matches!(self.0.mesh(), Either::Volume(_))
    }

    fn written(&self) -> Written {
        Written(self.0.clone())
    }

    /// The JSON without the functions, and the number of coefficients of each piece.
    fn head(&self) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| Ok((table.json_head(), table.piece_sizes().collect::<Vec<_>>())))
    }

    fn entry(&self, function: usize) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| Ok(table.json_entry(&table.functions()[function])))
    }

    /// The nonzero coefficients as compressed rows: where each function starts, the columns, and the exact values or
    /// else the floats.
    fn matrix(&self, offsets: Vec<usize>, exact: bool) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| {
            let (mut starts, mut columns, mut texts, mut floats) = (vec![0], Vec::new(), Vec::new(), Vec::new());
            for function in table.functions() {
                for (piece, position, value) in function.nonzero_coefficients() {
                    columns.push(offsets[piece] + position);
                    if exact { texts.push(value.to_string()) } else { floats.push(value.to_f64()) }
                }
                starts.push(columns.len());
            }
            Ok((starts, columns, texts, floats))
        })
    }

    fn combination(&self, weights: Vec<String>) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| Ok(Self(table.table_of(table.combination(&numbers(&weights)?)?).into())))
    }

    fn check(&self, claim: Claim) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |watch| {
            let options = claim.options()?;
            Written::with_json(Check::of_basis(Basis::clone(&table), &options, &**watch)?)
        })
    }

    /// At points that are written as `ELEMENT,U,V`, and with W on a volume.
    fn values(&self, function: usize, at: Vec<String>) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| {
            let mut points = Points::default();
            match table.mesh() {
                Either::Mesh(_) => points.parse_parameters(&at, None),
                Either::Volume(_) => points.parse_cell_parameters(&at, None),
            }?;
            Written::either_with_json(table.values(&table.functions()[function], &points)?)
        })
    }

    fn spline(&self, function: usize) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| {
            let refusal = |_| Error::new("a volume is evaluated at parameters only", "use at(element, u, v, w)");
            let alone: Basis = table.table_of(table.functions()[function].clone()).into_basis().map_err(refusal)?;
            Spline::new(isoglue::Spline::new(&alone, &alone.functions()[0]))
        })
    }

    /// `None` for the gallery.
    fn plot(&self, functions: Option<Vec<usize>>) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| match (functions, table.mesh()) {
            (Some(functions), _) => table.plot(&functions).map(Written::either),
            (None, Either::Mesh(_)) => table.gallery().map(Written::new),
            (None, Either::Volume(_)) => Err(Error::new("a volume has no gallery", "choose functions with plot()")),
        })
    }
}
