//! Basis tables. A function that is no member of one, such as a combination, is a table by itself.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use isoglue::{Basis, Check, CheckOptions, Content, Error, Points, Result, Space, Volume};
use pyo3::prelude::*;

use crate::job::Job;
use crate::options::{numbers, optional};
use crate::spline::Spline;
use crate::written::Written;

#[derive(Clone)]
enum AnyBasis {
    Mesh(Arc<Basis>),
    Volume(Arc<Basis<Volume>>),
}

/// The same expression for both kinds of basis.
macro_rules! either {
    ($any:expr, $basis:ident => $value:expr) => {
        match $any {
            AnyBasis::Mesh($basis) => $value,
            AnyBasis::Volume($basis) => $value,
        }
    };
}

/// Python passes only the numbers of functions that exist.
#[pyclass(frozen, module = "isoglue._native")]
pub struct Table(AnyBasis);

impl From<Basis> for Table {
    fn from(basis: Basis) -> Self {
        Self(AnyBasis::Mesh(basis.into()))
    }
}

impl From<Basis<Volume>> for Table {
    fn from(basis: Basis<Volume>) -> Self {
        Self(AnyBasis::Volume(basis.into()))
    }
}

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
        Job::start(move |_| {
            Ok(match isoglue::Table::parse(&name, content)? {
                isoglue::Table::OnMesh(basis) => Self::from(*basis),
                isoglue::Table::OnVolume(basis) => Self::from(*basis),
            })
        })
    }

    fn function_count(&self) -> usize {
        either!(&self.0, basis => basis.functions().len())
    }

    fn label(&self, function: usize) -> Option<&str> {
        either!(&self.0, basis => basis.functions().get(function)).map(|function| function.label())
    }

    fn is_volume(&self) -> bool {
        matches!(self.0, AnyBasis::Volume(_))
    }

    fn written(&self) -> Written {
        either!(self.0.clone(), basis => Written(basis))
    }

    /// The JSON without the functions, and the number of coefficients of each piece.
    fn head(&self) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| Ok(either!(table, basis => (basis.json_head(), basis.piece_sizes().collect::<Vec<_>>()))))
    }

    fn entry(&self, function: usize) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| Ok(either!(table, basis => basis.json_entry(&basis.functions()[function]))))
    }

    /// The nonzero coefficients as compressed rows: where each function starts, the columns, and the exact values or
    /// else the floats.
    fn matrix(&self, offsets: Vec<usize>, exact: bool) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| {
            let (mut starts, mut columns, mut texts, mut floats) = (vec![0], Vec::new(), Vec::new(), Vec::new());
            for function in either!(&table, basis => basis.functions()) {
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
        Job::start(move |_| {
            Ok(either!(table, basis => Self::from(basis.table_of(basis.combination(&numbers(&weights)?)?))))
        })
    }

    fn check(&self, claim: Claim) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |watch| {
            let options = claim.options()?;
            Written::with_json(either!(table, basis => Check::of_basis(Basis::clone(&basis), &options, &**watch))?)
        })
    }

    /// At points that are written as `ELEMENT,U,V`, and with W on a volume.
    fn values(&self, function: usize, at: Vec<String>) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| {
            let mut points = Points::default();
            match table {
                AnyBasis::Mesh(_) => points.parse_parameters(&at, None),
                AnyBasis::Volume(_) => points.parse_cell_parameters(&at, None),
            }?;
            either!(table, basis => Written::with_json(basis.values(&basis.functions()[function], &points)?))
        })
    }

    fn spline(&self, function: usize) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| match table {
            AnyBasis::Mesh(basis) => Spline::new(isoglue::Spline::new(&basis, &basis.functions()[function])),
            AnyBasis::Volume(_) => {
                Err(Error::new("a volume is evaluated at parameters only", "use at(element, u, v, w)"))
            }
        })
    }

    /// `None` for the gallery.
    fn plot(&self, functions: Option<Vec<usize>>) -> PyResult<Job> {
        let table = self.0.clone();
        Job::start(move |_| match (table, functions) {
            (table, Some(functions)) => either!(table, basis => basis.plot(&functions).map(Written::new)),
            (AnyBasis::Mesh(basis), None) => basis.gallery().map(Written::new),
            (AnyBasis::Volume(_), None) => Err(Error::new("a volume has no gallery", "choose functions with plot()")),
        })
    }
}
