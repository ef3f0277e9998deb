//! Configurations with free parameters: where they become special. No float decides anything here.

mod closing;
mod contact;
mod criteria;
mod curve;
mod loci;
mod parametric;
mod point;
mod real;
mod regularity;
mod situation;
mod sweep;
mod system;
mod walk;

pub(crate) use closing::Closing;
pub use curve::RationalPoints;
pub(crate) use curve::{eliminant, value};
pub(crate) use loci::{Loci, Locus, loci};
pub(crate) use parametric::Family;
pub(crate) use point::Places;
pub(crate) use real::Unreal;
pub(crate) use regularity::{Regularity, Stretch};
pub(crate) use sweep::{Special, Sweep, sweep};
