//! The Brenner-Sung quadrilaterals and their macro-elements: Definition 6.1 of Kapl, Sangalli and Takacs (2021).
//!
//! With the fewest pieces it is Definition 3.2 (p = 5), 3.5 (p >= 6) or 3.6 (p = 3, 4).

use super::straight::{self, EdgePoints};
use super::{Basis, BasisFunction, Splines};
use crate::algebra::{Knots, Patch, Polynomial, Rational, Shape, dense};
use crate::geometry::Mesh;

/// With fewer, the data of an edge's two ends would overlap.
pub(super) fn fewest_pieces(p: usize) -> usize {
    6usize.saturating_sub(p).max(1)
}

/// The count after Lemma 6.2.
pub(super) fn dimension(mesh: &Mesh, p: usize, k: usize) -> usize {
    6 * mesh.vertices.len() + (2 * k + 2 * p - 11) * mesh.edges.len() + (2 * k + p - 5).pow(2) * mesh.nets().len()
}

pub(super) fn basis(splines: &Splines, nodal: bool) -> Basis {
    let (p, k) = (splines.degree, splines.split());
    let inner_greville = |degree: usize, skipped: usize| {
        let knots = Knots::uniform(degree, k, 1);
        (skipped..knots.dimension() - skipped).map(|j| knots.greville(j)).collect()
    };
    straight::basis(splines, &EdgePoints { values: inner_greville(p, 3), normals: inner_greville(p - 1, 2) }, nodal)
}

impl Basis {
    /// The B-spline coefficients of a Brenner-Sung function on each macro-element of its support: the paper's D[beta].
    pub(crate) fn spline_coefficients(&self, function: &BasisFunction) -> Vec<(usize, Patch)> {
        let (p, k) = (self.degree, self.split);
        let knots = Knots::uniform(p, k, 2);
        // Each row holds the Bernstein coefficients of k pieces, one after another.
        let join = |rows: Vec<Vec<Rational>>| {
            let spline = |row: &Vec<Rational>| {
                knots.coefficients(&row.chunks(p + 1).map(Polynomial::from_bernstein).collect::<Vec<_>>())
            };
            dense::transposed(&rows.iter().map(spline).collect::<Vec<_>>())
        };
        let on_element = |element: usize| {
            let patch = |piece: usize| {
                self.coefficients(function, element * k * k + piece).unwrap_or_else(|| Patch::zero(Shape::Quad, p))
            };
            let patches: Vec<Patch> = (0..k * k).map(patch).collect();
            let row = |n: usize| {
                patches[n / (p + 1) * k..][..k].iter().flat_map(|patch| patch.row(n % (p + 1)).to_vec()).collect()
            };
            (
                element,
                Patch::new(
                    Shape::Quad,
                    knots.dimension() - 1,
                    join(join((0..k * (p + 1)).map(row).collect())).concat(),
                ),
            )
        };
        super::sorted_set(function.support().map(|piece| piece / (k * k))).into_iter().map(on_element).collect()
    }
}
