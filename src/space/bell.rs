//! The quintic Bell triangle: Definition 3.4 of Kapl, Sangalli and Takacs (2021).

use super::straight::{self, EdgePoints};
use super::{Basis, Splines};
use crate::mesh::Mesh;

pub(super) fn dimension(mesh: &Mesh) -> usize {
    6 * mesh.vertices().len()
}

/// With no point on the edge, the four data at its ends make the normal derivative a cubic.
pub(super) fn basis(splines: &Splines) -> Basis {
    straight::basis(splines, &EdgePoints { values: Vec::new(), normals: Vec::new() }, true)
}
