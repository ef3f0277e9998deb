//! Integers, fractions and residues, and the traits of rings and fields.

mod field;
mod integer;
mod modular;
mod notation;
mod rational;
mod word;

pub use field::{Field, Ring};
pub(crate) use field::{binomial, binomials, count, dot, operators, ratio, zeros};
pub(crate) use integer::{Integer, Long, least_common_multiple};
pub(crate) use modular::Prime;
pub(crate) use notation::Notation;
pub use rational::Rational;
pub(crate) use rational::{
    clear_denominators, make_primitive, over_common_denominator, primitive_integers, quotient_to_f64,
};
pub(crate) use word::{Residue, Word};
