//! The polynomials in x and y that a space contains.

use rayon::prelude::*;

use super::{Space, Splines};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Ring};
use crate::bernstein::{Patch, Shape};
use crate::element::Net;
use crate::error::Result;

/// The highest m for which the power m of each coordinate is a function of a degree on a rational element. Mixed
/// products lie between those powers, in their degrees and in their multiplicities along the factors of the weight.
fn on_rational(net: &Net, degree: usize) -> Option<usize> {
    let in_powers = |patch: &Patch<Integer>| {
        let along =
            patch.to_powers().map(|p| Multivariate::from_powers_of(1, &p.map(|c| Multivariate::constant(c.clone()))));
        Multivariate::from_powers_of(0, &along).primitive()
    };
    let mut coordinates: Vec<Multivariate> = net.with_integers().0.homogeneous().map(in_powers).collect();
    let weight = coordinates.pop()?;
    let fits = |p: &Multivariate| {
        degree >= if net.shape() == Shape::Quad { p.degree_in(0).max(p.degree_in(1)) } else { p.total_degree() }
    };
    // The numerators of the powers, each from the one before.
    let next = |powers: &Vec<Multivariate>| {
        powers.iter().zip(&coordinates).map(|(power, x)| power.times(x).scaled_quotient(&weight)).collect()
    };
    std::iter::successors(Some(vec![weight.clone(); coordinates.len()]), next)
        .take_while(|powers| powers.iter().all(fits))
        .count()
        .checked_sub(1)
}

impl Splines<'_> {
    /// The highest degree up to which the space contains all polynomials in the coordinates; `None` if it lacks the
    /// constants.
    ///
    /// # Errors
    /// As for [`Splines::dimension`].
    pub fn polynomial_degree(&self) -> Result<Option<usize>> {
        self.any().validate_either()?;
        let (mesh, description) = (self.mesh, self.description());
        // Polynomials are smooth, so only the pieces, vanishing and a named space's normal derivatives exclude any.
        if mesh.edges().iter().zip(&description.facets).any(|(edge, order)| !edge.is_interface() && order.is_some()) {
            return Ok(None);
        }
        let on_element = |(net, element): (&Net, &crate::mesh::Element)| match net.weight() {
            Some(_) => on_rational(net, self.degree),
            None => Some(self.degree / element.degree),
        };
        let by_pieces = mesh.nets().par_iter().zip(&mesh.elements).map(on_element).min().flatten();
        Ok(if self.space == Space::Bell { Some(4) } else { by_pieces })
    }
}
