//! Evaluation in floats at many points of the plane.

use std::sync::Arc;

use isoglue::{Jet, Progress, Result};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::job::{Job, stopped};

#[pyclass(frozen, module = "isoglue._native")]
pub struct Spline(Arc<isoglue::Spline>);

impl Spline {
    /// Refuses a surface here, so that it cannot later pass for points outside the mesh.
    pub fn new(spline: isoglue::Spline) -> Result<Self> {
        spline.at_parameter(0, [0.25, 0.25]).map(|_| Self(spline.into()))
    }
}

#[pymethods]
impl Spline {
    /// From the doubles x and y of each point, its value, gradient and Hessian as seven doubles. Those of a point
    /// outside the mesh are `outside`, or else it is refused.
    fn jets(&self, points: &[u8], outside: Option<f64>) -> PyResult<Job> {
        const BATCH: usize = 1 << 12;
        let spline = Arc::clone(&self.0);
        let coordinates: Vec<f64> = points.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
        let jet = move |&point: &[f64; 2]| match (spline.locate(point), outside) {
            (Err(_), Some(filler)) => Ok([filler; 7]),
            (found, _) => {
                let Jet { value, gradient: [x, y], hessian: [xx, xy, yy] } =
                    found.and_then(|(piece, at)| spline.at_parameter(piece, at))?;
                Ok([value, x, y, xx, xy, xy, yy])
            }
        };
        Job::start(move |watch| {
            let (points, mut bytes) = (coordinates.as_chunks().0, Vec::new());
            watch.begin("points", points.len());
            for batch in points.chunks(BATCH) {
                if watch.should_stop() {
                    return Err(stopped());
                }
                for entries in batch.par_iter().map(&jet).collect::<Vec<Result<_>>>() {
                    bytes.extend(entries?.into_iter().flat_map(f64::to_ne_bytes));
                }
                watch.advance(batch.len());
            }
            Ok(bytes)
        })
    }
}
