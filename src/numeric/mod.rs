//! Floats: evaluation, sampling, projection and solves. Nothing here decides a case, a rank or a dimension.

pub(crate) mod curves;
mod element;
mod fold;
mod function;
mod poles;
pub(crate) mod sampling;
#[cfg(feature = "solver")]
mod solver;
mod spline;
mod taylor;
mod volume;

pub(crate) use element::Element;
pub use fold::Fold;
pub use function::Function;
use rayon::prelude::*;
#[cfg(feature = "solver")]
pub use solver::Norms;
#[cfg(feature = "solver")]
pub(crate) use solver::{Task, check_size};
pub use spline::Spline;
use taylor::Taylor;

use crate::error::{Error, Result};

/// The least and greatest x and y of all control points.
pub(crate) fn bounds(elements: &[Element]) -> [[f64; 2]; 2] {
    let join = |a: [[f64; 2]; 2], b: [[f64; 2]; 2]| [0, 1].map(|c| [a[c][0].min(b[c][0]), a[c][1].max(b[c][1])]);
    elements.iter().map(Element::bounds).reduce(join).unwrap_or_default()
}

pub(crate) fn overflow() -> Error {
    Error::new("a value is beyond the range of floats", "scale the mesh or the function to a moderate size")
}

/// Collects parallel results. The error is the first in their order, whichever thread met one first.
pub(crate) fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
pub(crate) use volume::SampledVolume;
