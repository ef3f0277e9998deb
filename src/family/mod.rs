//! Configurations with free parameters: where they become special. No float decides anything here.

mod criteria;
mod loci;
mod parametric;
mod regularity;
mod situation;
mod sweep;
mod system;
mod walk;

pub(crate) use loci::{Loci, Locus, loci};
pub(crate) use parametric::Family;
pub(crate) use regularity::{Regularity, Stretch};
pub(crate) use sweep::{Special, Sweep, sweep};
