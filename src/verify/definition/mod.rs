//! Spaces as their defining linear conditions on Bernstein coefficients. This imports no construction.
//!
//! Smoothness is the definition of Groisser and Peters (2015): `f1 = f2 o rho` to order r along each edge or face.

mod conditions;
mod face_rows;
mod faces;
mod rank;

pub(crate) use conditions::{Condition, Requirements, conditions, smoothness_at};
pub(crate) use faces::{FaceCondition, face_conditions};
pub(crate) use rank::{PairDefinition, dimension};
