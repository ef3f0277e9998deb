//! Polynomials in one and in several variables, with their factors and real roots.

mod factor;
mod integers;
pub(crate) mod multivariate;
mod roots;
mod scaled;
mod sequence;
mod univariate;

pub(super) use factor::simple_roots;
pub(crate) use integers::{without_common_zeros, without_content};
pub(crate) use roots::{RealRoot, sorted_roots};
pub(crate) use scaled::Scaled;
pub(crate) use sequence::Sequence;
pub use univariate::Polynomial;
pub(crate) use univariate::restrict_curve;
