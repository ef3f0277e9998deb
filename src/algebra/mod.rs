//! Exact arithmetic: numbers, polynomials, kernels and expressions. No geometry.

mod algebraic;
pub(crate) mod expression;
mod linear;
mod number;
mod polynomial;

pub(crate) use algebraic::{NearestRoot, NumberField};
pub(crate) use linear::{NoPoint, Partition, Pencil, dense, isotropic_vector, sparse};
#[cfg(feature = "solver")]
pub(crate) use number::Long;
pub use number::{Field, Rational, Ring};
pub(crate) use number::{
    Integer, Notation, Prime, Residue, Word, binomial, binomials, clear_denominators, count, dot,
    least_common_multiple, make_primitive, over_common_denominator, primitive_integers, quotient_to_f64, ratio, zeros,
};
pub use polynomial::Polynomial;
pub(crate) use polynomial::{
    RealRoot, Scaled, Sequence, multivariate, restrict_curve, sorted_roots, without_common_zeros, without_content,
};

#[cfg(test)]
mod tests;
