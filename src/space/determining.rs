//! A minimal determining set of domain points, and the basis that is dual to it.

use rayon::prelude::*;

use super::local::Search;
use super::numbering::written_index;
use super::rows::Conditions;
use super::{AnySplines, Basis, BasisFunction};
use crate::algebra::sparse::{self, Sparse};
use crate::bernstein::Turn;
use crate::complex::{Complex, Place, Side};
use crate::error::{Error, Result};
use crate::limits;
use crate::mesh::Either;

/// How good a domain point is for the set. The lesser come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Preference {
    /// Around the nearest vertex. One that a split added counts last.
    ring: usize,
    /// Whether it is more than r rows from every edge of a mesh, those that a split added aside.
    is_deep: bool,
    vertex: usize,
    element: usize,
    depth: usize,
}

fn preferences(complex: &Complex, element: usize, degree: usize, smoothness: usize) -> Vec<Preference> {
    let (cell, reference) = (&complex.cells[element], complex.reference(element));
    let mut depths = vec![degree + 1; reference.size(degree)];
    for (corners, &edge) in reference.facets().iter().zip(&cell.facets).filter(|_| complex.dimension() == 2) {
        let (side, edge) = (Side { element, turn: Turn::onto(corners) }, &complex.facets[edge]);
        for index in reference.indices(degree).filter(|_| !edge.is_added && !edge.is_diagonal) {
            let depth = &mut depths[complex.place(side, degree, index).1];
            *depth = index[0].min(*depth);
        }
    }
    let preference = |(index, depth): (_, usize)| {
        let from_corner = |(corner, &vertex): (&[usize; 3], &usize)| {
            let penalty = if complex.vertices[vertex].is_added { 2 * degree } else { 0 };
            let ring = reference.distance(corner.map(|c| c * degree), index) + penalty;
            Preference { ring, is_deep: depth > smoothness, vertex, element, depth }
        };
        reference.corners().iter().zip(&cell.vertices).map(from_corner).min()
    };
    reference.indices(degree).zip(depths).filter_map(preference).collect()
}

pub(super) fn check_whole(what: &str, with_interior: bool) -> Result<()> {
    if with_interior {
        Ok(())
    } else {
        Err(Error::new(format!("{what} has no part to leave out"), "leave out --no-interior"))
    }
}

pub(super) fn basis(splines: &AnySplines) -> Result<Basis<Either>> {
    check_whole("a determining set", splines.interior)?;
    let (description, without_splines) =
        (splines.description(), splines.mesh.mesh().map(|mesh| mesh.with_patches(false)));
    let domain = without_splines.as_ref().map_or(splines.mesh, Either::Mesh);
    let (complex, conditions) = (domain.complex(), Conditions::new(domain, &description));
    limits::DOMAIN_POINTS.check(conditions.numbering.count)?;
    let keys: Vec<_> =
        (0..complex.cells.len()).map(|k| preferences(complex, k, splines.degree, splines.smoothness)).collect();
    Ok(conditions.search(splines.progress).dual_basis(splines.empty_table(), &keys))
}

impl Search<'_> {
    /// A point is taken unless those with lower keys determine it. Those are the points that elimination in the opposite
    /// order leaves free, and their kernel vectors are the dual basis.
    fn dual_basis(self, empty: Basis<Either>, keys: &[Vec<Preference>]) -> Basis<Either> {
        let Self { table, columns, near, progress } = self;
        let key = |&(element, position): &Place| keys[element][position];
        let best: Vec<Place> =
            table.places.iter().filter_map(|places| places.iter().copied().min_by_key(key)).collect();
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&number| std::cmp::Reverse(key(&best[number])));
        let mut is_inner: Vec<bool> = table.unknowns.is_shared.iter().map(|is_shared| !is_shared).collect();
        near.into_iter().flatten().for_each(|number| is_inner[number] = false);
        let function = |dependency: &Sparse| {
            let vector: Sparse = dependency.iter().map(|(k, value)| (order[*k], value.clone())).collect();
            let (number, own) = &vector[vector.len() - 1];
            let (place, is_interior) = (best[*number], is_inner[*number]);
            let index = empty.complex().index_at(place, empty.degree);
            let label = match is_interior {
                true => table.unknowns.label(place),
                false => format!("domain point ({}) of element {}", written_index(&index), place.0),
            };
            (BasisFunction { is_interior, ..table.function(label, &vector, own) }, [vec![place.0], index].concat())
        };
        let dependencies = sparse::dependencies_in_order(&columns, &order, progress);
        let (functions, points): (_, Vec<_>) = dependencies.par_iter().rev().map(function).unzip();
        let note = "Each function has the Bernstein coefficient 1 at its own point of the determining set, and 0 at the others.";
        Basis { functions, determining_set: Some(points.concat()), notes: vec![note.into()], ..empty }
    }
}
