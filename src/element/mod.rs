//! One Bézier element or two neighbours: control nets, their sides, and the proofs that they are regular.

mod curve;
mod location;
mod net;
mod pair;
mod point;
mod regularity;
mod reparameterization;
mod solid_jet;
mod solid_net;
mod solid_regularity;

pub(crate) use curve::{Curve, Gap};
pub(crate) use location::Location;
pub use net::Net;
pub(crate) use net::{check_layout_of_weights, shape_of_rows};
pub(crate) use pair::Pair;
pub(crate) use point::{Point, Vector, cross, describe_length};
pub(crate) use regularity::{Orientation, REMEDY, Regular};
pub(crate) use reparameterization::{Quotient, Reparameterization, expansions, vector_product};
pub(crate) use solid_net::integer_maps;
pub(crate) use solid_net::{Jacobian, Map, Parameters, SolidNet, interpolation, lattice};
pub(crate) use solid_regularity::is_mirrored;
