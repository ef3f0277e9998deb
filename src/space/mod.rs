//! The basis type, and a file for each construction. Nothing here reads or prints.

mod argyris;
mod assembly;
mod basis;
mod bell;
mod brenner_sung;
mod choice;
mod clough_tocher;
#[cfg(feature = "solver")]
mod constrained;
mod determining;
pub(crate) mod full;
mod functional;
mod global;
mod gluing;
mod guard;
mod interior;
mod kinds;
mod local;
mod nodal;
mod numbering;
pub(crate) mod pair;
mod point_jet;
mod reproduction;
mod rows;
mod splines;
mod straight;
mod tensor;

use assembly::{Assembly, LocalFunction, Slot};
pub use basis::{Basis, BasisFunction};
pub(crate) use basis::{Coefficients, Piece};
pub use choice::SpaceChoice;
pub(crate) use functional::{Derivative, Owner};
pub use functional::{Functional, Jet};
use interior::Interior;
pub use kinds::{BasisKind, Space};
pub use nodal::NotUnisolvent;
pub(crate) use numbering::{Numbering, sorted_set};
pub(crate) use rows::Jumps;
pub(crate) use splines::AnySplines;
pub use splines::Splines;
pub(crate) use tensor::SplineBlock;
