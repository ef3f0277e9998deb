//! Reference cells and their symmetries, Bernstein and B-spline forms, and differential operators on them. No mesh.

mod bspline;
mod edge_operator;
mod face_operator;
mod patch;
mod reference;
mod turn;

pub(crate) use bspline::{Extraction, Knots, extract_tensor};
pub(crate) use edge_operator::{EdgeOperator, Term};
pub(crate) use face_operator::{FaceOperator, FaceTerms};
pub(crate) use patch::difference_weights;
pub use patch::{Patch, Shape};
pub(crate) use reference::{Reference, Triple};
pub(crate) use turn::{Frame, Turn};
