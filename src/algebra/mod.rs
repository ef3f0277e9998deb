//! Exact arithmetic: numbers, polynomials, Bernstein form, kernels, real roots and expressions. No geometry.

mod algebraic;
mod bspline;
mod conic;
pub(crate) mod dense;
pub(crate) mod expression;
mod face_operator;
mod factor;
mod field;
mod integer;
mod integer_polynomial;
mod modular;
pub(crate) mod multivariate;
mod notation;
mod operator;
mod partition;
mod patch;
mod pencil;
mod polynomial;
mod rational;
mod reference;
mod roots;
mod scaled;
mod sequence;
pub(crate) mod sparse;
mod turn;
mod word;

pub(crate) use algebraic::Algebraic;
pub(crate) use bspline::{Extraction, Knots, extract_tensor};
pub(crate) use conic::{NoPoint, isotropic_vector};
pub(crate) use face_operator::{FaceOperator, FaceTerms};
pub use field::{Field, Ring};
pub(crate) use field::{binomial, binomials, count, dot, ratio};
use field::{operators, zeros};
pub(crate) use integer::{Integer, Long, least_common_multiple};
pub(crate) use integer_polynomial::without_content;
pub(crate) use modular::Prime;
pub(crate) use notation::Notation;
pub(crate) use operator::{EdgeOperator, Term};
pub(crate) use partition::Partition;
pub(crate) use patch::difference_weights;
pub use patch::{Patch, Shape};
pub(crate) use pencil::Pencil;
pub use polynomial::Polynomial;
pub(crate) use polynomial::restrict_curve;
pub use rational::Rational;
pub(crate) use rational::{
    clear_denominators, make_primitive, over_common_denominator, primitive_integers, quotient_to_f64,
};
pub(crate) use reference::{Reference, Triple};
pub(crate) use roots::{RealRoot, sorted_roots};
pub(crate) use scaled::Scaled;
pub(crate) use sequence::Sequence;
pub(crate) use turn::{Frame, Turn};
pub(crate) use word::{Residue, Word};

#[cfg(test)]
mod tests;
