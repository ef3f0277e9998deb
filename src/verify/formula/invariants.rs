//! The names of a formula, and their values on one mesh or pair as functions of the degree.

use super::Census;
use crate::algebra::{Polynomial, Ring, Sequence, count};
use crate::bernstein::Shape;
use crate::interface::{Interface, syzygy};
use crate::mesh::Volume;
use crate::smoothness::{KnotRegularity, Smoothness};

/// Every name that a formula may use for what is known beforehand. `docs/verify.md` says what each means.
pub(super) const NAMES: [&str; 38] = [
    "d",
    "r",
    "delta",
    "D0",
    "sigma1",
    "sigma2",
    "deg_alpha1",
    "deg_alpha2",
    "deg_alpha_tilde1",
    "deg_alpha_tilde2",
    "deg_gamma",
    "deg_beta",
    "d_tau",
    "d_omega",
    "kappa",
    "m1",
    "m2",
    "vertices",
    "interior_vertices",
    "boundary_vertices",
    "singular_vertices",
    "edges",
    "interior_edges",
    "boundary_edges",
    "triangles",
    "quads",
    "elements",
    "cells",
    "tetrahedra",
    "hexahedra",
    "faces",
    "interior_faces",
    "boundary_faces",
    "schumaker",
    "holes",
    "components",
    "knots",
    "regularity",
];

/// What the names are read from.
pub(super) struct Configuration<'a> {
    pub census: Census,
    /// That of a planar pair.
    pub interface: Option<&'a Interface>,
    pub smoothness: Smoothness,
}

impl Configuration<'_> {
    /// `None` if the name is not defined here.
    pub fn value(&self, name: &str) -> Option<Sequence> {
        let (census, order) = (&self.census, self.smoothness.order);
        let number = match name {
            "d" => return Some(degree_plus(0).into()),
            "schumaker" => return census.schumaker(order),
            "regularity" => match self.smoothness.regularity {
                Some(KnotRegularity::Max) => {
                    return Some(Sequence::new(vec![count(order); order + 1], degree_plus(-1)));
                }
                Some(KnotRegularity::Order(regularity)) => regularity.max(order),
                None => order,
            },
            "r" => order,
            "delta" => census.geometry_degree,
            "vertices" => census.vertices,
            "interior_vertices" => census.interior_vertices,
            "boundary_vertices" => census.vertices - census.interior_vertices,
            "singular_vertices" => census.singular_vertices,
            "edges" => census.interior_edges + census.boundary_edges,
            "interior_edges" => census.interior_edges,
            "boundary_edges" => census.boundary_edges,
            "triangles" => census.shapes[0],
            "quads" => census.shapes[1],
            "elements" => census.elements(),
            "holes" => census.holes,
            "components" => census.components,
            "knots" => census.knots?,
            _ => return of_pair(self.interface?, name).map(Sequence::from),
        };
        Some(count::<Polynomial>(number).into())
    }
}

/// `None` if the name is not defined on volumes.
pub(super) fn of_volume(volume: &Volume, order: usize, name: &str) -> Option<Sequence> {
    let census = volume.census();
    let number = match name {
        "d" => return Some(degree_plus(0).into()),
        "r" => order,
        "delta" => census.geometry_degree,
        "cells" | "elements" => census.cells[0] + census.cells[1],
        "tetrahedra" => census.cells[0],
        "hexahedra" => census.cells[1],
        _ => census.parts.iter().find_map(|&(part, interior, boundary)| match name.strip_suffix(part)? {
            "" => Some(interior + boundary),
            "interior_" => Some(interior),
            "boundary_" => Some(boundary),
            _ => None,
        })?,
    };
    Some(count::<Polynomial>(number).into())
}

fn degree_plus(offset: i64) -> Polynomial {
    Polynomial::from_integers(&[offset, 1])
}

fn of_pair(interface: &Interface, name: &str) -> Option<Polynomial> {
    let gluing = &interface.gluing;
    let interior = |shape: Shape| match shape {
        Shape::Triangle => degree_plus(0).choose(2),
        Shape::Quad => degree_plus(-1) * degree_plus(1),
    };
    Some(Polynomial::from_i64(match name {
        "D0" => return Some(interior(gluing.shapes[0]) + interior(gluing.shapes[1])),
        "d_tau" => return Some(degree_plus(gluing.tau_offset())),
        "d_omega" => return Some(degree_plus(gluing.omega_offset())),
        "sigma1" => gluing.sigma(0),
        "sigma2" => gluing.sigma(1),
        "deg_alpha1" => gluing.alpha[0].deg(),
        "deg_alpha2" => gluing.alpha[1].deg(),
        "deg_alpha_tilde1" => interface.alpha_tilde()[0].deg(),
        "deg_alpha_tilde2" => interface.alpha_tilde()[1].deg(),
        "deg_gamma" => interface.gamma().deg(),
        "deg_beta" => interface.beta().deg(),
        "kappa" => interface.branch()?.kappa() as i64,
        "m1" => syzygy::reduced_basis(gluing)[0].weight,
        "m2" => syzygy::reduced_basis(gluing)[1].weight,
        _ => return None,
    }))
}
