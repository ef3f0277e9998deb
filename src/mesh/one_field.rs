//! The numbers of a mesh lie in one tower of number fields, so that their integers can meet.

use super::{Either, Mesh, View};
use crate::algebra::{NumberField, Rational};
use crate::element::Net;
use crate::error::Result;

pub(super) fn nets_in_one_field(mut nets: Vec<Net>) -> Result<Vec<Net>> {
    let mut field = NumberField::default();
    for (number, net) in nets.iter_mut().enumerate().filter(|(_, net)| !net.values().all(Rational::is_rational)) {
        let adopted: Result<Vec<Rational>> = net.values().map(|x| field.adopt(x)).collect();
        let mut adopted = adopted.map_err(|error| error.at(format!("element {number}")))?.into_iter();
        *net = net.map(|_| adopted.next().unwrap_or_default());
    }
    Ok(nets)
}

impl Mesh {
    /// The least number field that has all coordinates and weights.
    pub(crate) fn field(&self) -> NumberField {
        NumberField::of(self.nets.iter().flat_map(Net::values).map(Rational::above))
    }
}

impl View<'_> {
    /// As for a mesh.
    pub(crate) fn field(self) -> NumberField {
        match self {
            Either::Mesh(mesh) => mesh.field(),
            Either::Volume(volume) => {
                let points = volume.nets.iter().flat_map(|net| &net.points);
                NumberField::of(points.flat_map(|point| &point.0).map(Rational::above))
            }
        }
    }
}
