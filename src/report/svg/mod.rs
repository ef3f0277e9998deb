//! Pictures, as SVG.

mod canvas;
#[cfg(feature = "solver")]
mod convergence;
mod functions;
mod loci;
mod mesh;

#[cfg(feature = "solver")]
pub(crate) use convergence::convergence;
pub(crate) use functions::functions;
pub(crate) use loci::loci;
pub(crate) use mesh::{legend, mesh};
