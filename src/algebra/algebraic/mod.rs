//! Real algebraic numbers, as the irrational forms of [`Integer`](super::Integer) and [`Rational`](super::Rational).
//!
//! A field is a tower over Q. Each generator is an algebraic integer, with its minimal polynomial over the field below
//! it. An irrational `Integer` is a polynomial in its highest generator, whose coefficients are `Integer`s of the field
//! below, and an irrational `Rational` is that over a positive ordinary integer. So a number has one form in its tower,
//! keeps it when the tower grows, and prints in the roots in which it was written.
//!
//! `Rational`s of different towers can be mixed, at the cost of finding a common one. `Integer`s cannot: whatever takes
//! numbers from outside brings them into one tower first, by [`NumberField::adopt`].

mod boxed;
mod conjugates;
pub(super) mod element;
mod field;
pub(super) mod fraction;
mod generator;
pub(super) mod polynomials;
pub(super) mod real;
mod root;
mod square_root;
mod trager;
mod trigonometric;
mod writing;

pub(super) use boxed::Boxed;
pub(super) use conjugates::Conjugates;
pub(super) use element::Element;
pub(crate) use field::NumberField;
use field::{Extension, Patience};
use generator::{Definition, Generator};
pub(crate) use root::NearestRoot;
pub(super) use writing::Written;

#[cfg(test)]
mod tests;
