//! The Argyris-like space A_p on straight mixed meshes (Grošelj, Kapl, Knez, Takacs and Vitrih, 2020).

use super::straight::{self, EdgePoints};
use super::{Basis, Splines};
use crate::algebra::{Rational, ratio};
use crate::bernstein::Shape;
use crate::mesh::Mesh;

/// Corollary 1.
pub(super) fn dimension(mesh: &Mesh, p: usize) -> usize {
    let inside =
        mesh.count_shape(Shape::Quad) * (p - 3).pow(2) + mesh.count_shape(Shape::Triangle) * (p - 4) * (p - 5) / 2;
    6 * mesh.vertices().len() + (2 * p - 9) * mesh.edges().len() + inside
}

/// The basis dual to the functionals of Theorem 1, at the points (33)-(36).
pub(super) fn basis(splines: &Splines, nodal: bool) -> Basis {
    straight::basis(splines, &edge_points(splines.degree), nodal)
}

/// Equidistant points between 2/p and 1 - 2/p, shared out as in (33) for odd p and (34) for even p.
fn edge_points(p: usize) -> EdgePoints {
    let steps = 2 * (p / 2) - 2;
    let select = |keep: fn(usize) -> bool| -> Vec<Rational> {
        (1..steps).filter(|l| keep(l.abs_diff(steps / 2))).map(|l| ratio(2 * steps + l * (p - 4), p * steps)).collect()
    };
    if p % 2 == 1 {
        EdgePoints { values: select(|from_middle| from_middle != 0), normals: select(|_| true) }
    } else {
        EdgePoints { values: select(|from_middle| from_middle != 1), normals: select(|from_middle| from_middle != 0) }
    }
}
