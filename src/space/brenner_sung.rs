//! The Brenner-Sung quadrilaterals and their macro-elements: Definition 6.1 of Kapl, Sangalli and Takacs (2021).
//!
//! With the fewest pieces it is Definition 3.2 (p = 5), 3.5 (p >= 6) or 3.6 (p = 3, 4).

use super::straight::{self, EdgePoints};
use super::{Basis, Splines};
use crate::bernstein::Knots;
use crate::mesh::Mesh;

/// With fewer, the data of an edge's two ends would overlap.
pub(super) fn fewest_pieces(p: usize) -> usize {
    6usize.saturating_sub(p).max(1)
}

/// The count after Lemma 6.2.
pub(super) fn dimension(mesh: &Mesh, p: usize, k: usize) -> usize {
    6 * mesh.vertices().len() + (2 * k + 2 * p - 11) * mesh.edges().len() + (2 * k + p - 5).pow(2) * mesh.nets().len()
}

pub(super) fn basis(splines: &Splines, nodal: bool) -> Basis {
    let (p, k) = (splines.degree, splines.split());
    let inner_greville = |degree: usize, skipped: usize| {
        let knots = Knots::uniform(degree, k, 1);
        (skipped..knots.dimension() - skipped).map(|j| knots.greville(j)).collect()
    };
    straight::basis(splines, &EdgePoints { values: inner_greville(p, 3), normals: inner_greville(p - 1, 2) }, nodal)
}
