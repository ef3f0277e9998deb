//! `eval` on a volume.

use rayon::prelude::*;

use crate::algebra::{Rational, Ring};
use crate::bernstein::Reference;
use crate::element::Point;
use crate::error::{Error, Result};
use crate::input::{Given, Points};
use crate::mesh::Volume;
use crate::numeric::in_order;
use crate::space::{Basis, BasisFunction};

/// A function at one point of a volume, exactly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VolumeValue {
    /// The cell.
    pub element: usize,
    /// u, v and w there.
    pub parameter: [Rational; 3],
    /// x, y and z.
    pub point: [Rational; 3],
    /// The value.
    pub value: Rational,
    /// The derivatives by x, y and z.
    pub gradient: [Rational; 3],
    /// The second ones.
    pub hessian: [[Rational; 3]; 3],
}

/// A function at some points of a volume.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VolumeValues {
    /// In the order of the points.
    pub values: Vec<VolumeValue>,
}

impl Basis<Volume> {
    /// The exact value, gradient and Hessian of a function of this basis, or of a combination, at the points of
    /// [`Points::parse_cell_parameters`].
    ///
    /// # Errors
    /// If a point is given in another way, or is not in its cell.
    pub fn values(&self, function: &BasisFunction, points: &Points) -> Result<VolumeValues> {
        self.mesh.values(self.degree, function, points)
    }
}

impl Volume {
    pub(super) fn values(&self, degree: usize, function: &BasisFunction, points: &Points) -> Result<VolumeValues> {
        let all = points.plane.par_iter().chain(&points.parameters);
        Ok(VolumeValues { values: in_order(all.map(|given| given.locate(self.in_cell(degree, function, given))))? })
    }

    fn in_cell(&self, degree: usize, function: &BasisFunction, given: &Given) -> Result<VolumeValue> {
        let [number, u, v, w] = &given.values[..] else {
            return Err(Error::new("a volume is evaluated at parameters only", "write --at-parameter ELEMENT,U,V,W"));
        };
        let count = self.nets.len();
        let element =
            number.to_i64().and_then(|k| usize::try_from(k).ok()).filter(|&k| k < count).ok_or_else(|| {
                Error::new(format!("there is no element {number}"), format!("the {count} elements are numbered from 0"))
            })?;
        let (net, parameter) = (&self.nets[element], [u, v, w].map(Rational::clone));
        let farthest = if net.solid == Reference::Tetrahedron { u + v + w } else { u.max(v).max(w).clone() };
        if parameter.iter().any(Rational::is_negative) || farthest > Rational::one() {
            let cause = format!("{} is not in the unit {}", Point(parameter.into()), net.solid.name());
            return Err(Error::new(cause, "give parameters from 0 to 1, whose sum is at most 1 in a tetrahedron"));
        }
        let coefficients = function.piece(element).map(|piece| piece.values(net.solid.size(degree)));
        let (jet, point) = (net.jet(degree, &coefficients.unwrap_or_default(), &parameter), net.evaluate(&parameter));
        let point = [0, 1, 2].map(|c| point.0[c].clone());
        Ok(VolumeValue { element, parameter, point, value: jet.value, gradient: jet.gradient, hessian: jet.hessian })
    }
}
