//! Ranks and kernels of dense, sparse and polynomial matrices.

mod conic;
pub(crate) mod dense;
mod partition;
mod pencil;
pub(crate) mod sparse;

pub(crate) use conic::{NoPoint, isotropic_vector};
pub(crate) use partition::Partition;
pub(crate) use pencil::Pencil;
