//! Pictures, as SVG.

mod canvas;
mod convergence;
mod functions;
mod mesh;

pub(crate) use convergence::convergence;
pub(crate) use functions::functions;
pub(crate) use mesh::mesh;
