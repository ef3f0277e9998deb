//! Nets, their symmetries and subdivision, regularity, mesh topology and snapping. No splines.

mod conformity;
mod curve;
mod design;
mod jets;
mod lagrange;
mod mesh;
mod net;
mod pair;
mod point;
mod regularity;
mod snap;
mod subdivision;

pub(crate) use curve::{Curve, Gap};
pub(crate) use design::{Coordinate, Design, Located, Rows};
pub(crate) use jets::{Quotient, Reparameterization};
pub(crate) use lagrange::Lagrange;
pub use mesh::Mesh;
pub(crate) use mesh::{Element, Side};
pub use net::Net;
pub(crate) use net::{Turn, shape_of_rows};
pub(crate) use pair::Pair;
pub(crate) use point::{Point, Vector, cross, describe_length};
pub(crate) use regularity::{Orientation, scaled_jacobian};
pub(crate) use snap::{DEFAULT_SNAP_DIGITS, snap};
pub(crate) use subdivision::{Cell, quarters, squares, thirds};
