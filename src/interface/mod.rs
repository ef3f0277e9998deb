//! One edge between two elements: gluing functions, the paper's cases, syzygies and Hermite functionals.
//!
//! Numbers of equations and statements are those of Grošelj, Kapl, Knez, Takacs and Vitrih (2024).

mod classification;
mod edge;
mod face;
mod function;
mod gluing;
mod hermite;
mod lemma9;
mod parameters;
mod proposition10;
mod proposition3;
mod proposition5;
mod smoothness;
mod stratum;
pub(crate) mod syzygy;

pub use classification::{Branch, EdgeCase};
pub(crate) use classification::{Classification, Remainders};
pub(crate) use edge::Route;
pub use edge::{Interface, classify};
pub(crate) use face::{FaceGluing, face_conditions};
pub use function::Trace;
pub(crate) use function::{BernsteinRows, Completion, EdgeFunction, Labelled};
pub(crate) use gluing::{Gluing, Products};
pub(crate) use hermite::{Functional, dual_basis, hermite_basis};
pub(crate) use lemma9::Lemma9;
pub(crate) use parameters::{Generator, Parameter, generators, parameter_basis};
pub(crate) use proposition3::Proposition3;
pub(crate) use proposition5::Proposition5;
pub(crate) use proposition10::Proposition10;
pub(crate) use smoothness::{Jump, Rows, smoothness_conditions};
pub(crate) use stratum::Stratum;
