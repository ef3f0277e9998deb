//! The C^1 space on two elements: the interface's functions, completed by the interior ones (Corollary 12).

use rayon::prelude::*;

use super::{Basis, BasisFunction, Coefficients, Piece, Space, Splines};
use crate::algebra::{Integer, Rational, Ring};
use crate::bernstein::{Patch, Turn};
use crate::complex::Side;
use crate::error::Result;
use crate::interface::{BernsteinRows, Interface, Labelled, Route};
use crate::mesh::Mesh;

pub(super) fn basis(splines: &Splines, interface: &Interface, route: Route) -> Result<Basis> {
    Ok(assemble(splines, interface.functions(route, splines.degree)?))
}

/// The table of these interface functions, in the nets as they were typed.
pub(crate) fn assemble(splines: &Splines, interface: Vec<Labelled>) -> Basis {
    let (mesh, degree) = (splines.mesh, splines.degree);
    let sides = &mesh.edges()[mesh.interfaces()[0]].sides;
    let shapes = [0, 1].map(|l| mesh.shape(sides[l].element));
    let bernstein = BernsteinRows::new(shapes, degree);
    let in_order = [0, 1].map(|l| sides[l].turn.rows_beside(shapes[l], degree, 1));
    let function = |Labelled { label, function }| {
        let (rows, denominator) = bernstein.of(&function);
        let piece = |(l, mut rows): (usize, [Vec<Integer>; 2])| {
            let mut numerators = Vec::with_capacity(in_order[l].len());
            for &(position, (i, j)) in &in_order[l] {
                if !rows[i][j].is_zero() {
                    numerators.push((position, std::mem::take(&mut rows[i][j])));
                }
            }
            let numerators = Some(numerators).filter(|terms| !terms.is_empty())?;
            let coefficients = Coefficients { numerators, denominator: denominator.clone() }.into();
            Some(Piece { element: sides[l].element, coefficients })
        };
        let pieces = rows.into_iter().enumerate().filter_map(piece).collect();
        BasisFunction { on_edge: Some(Box::new(function)), ..BasisFunction::new(label, pieces) }
    };
    let functions = interface.into_par_iter().map(function).collect();
    let mut basis = Basis::new(mesh.with_patches(false), Some(Space::Full), degree, 1, functions);
    for side in sides {
        let interior = interior_indices(mesh, *side, degree);
        if splines.interior {
            let unit = |(i, j)| Piece::unit(side.element, mesh.shape(side.element).position(degree, i, j));
            let label = |(i, j): (usize, usize)| format!("b({i},{j}), element {}", side.element);
            let function =
                |index| BasisFunction { is_interior: true, ..BasisFunction::new(label(index), vec![unit(index)]) };
            basis.functions.extend(interior.into_iter().map(function));
        } else {
            basis.omitted += interior.len();
        }
    }
    let [from, to] = mesh.edges()[mesh.interfaces()[0]].ends().map(|vertex| &mesh.points[vertex]);
    basis.notes.push(format!(
        "Along the interface, v runs from {from} to {to}; eta_1 is on element 0 and eta_2 on element 1."
    ));
    basis.notes.push(
        "omega is gamma times the derivative along the normal (dF/dv)^perp, which is not a unit vector; gamma(0) = 1."
            .into(),
    );
    basis
}

fn interior_indices(mesh: &Mesh, side: Side, degree: usize) -> Vec<(usize, usize)> {
    let shape = mesh.shape(side.element);
    let mut indices: Vec<_> =
        shape.indices(degree).filter(|&(i, _)| i >= 2).map(|index| side.turn.original(shape, degree, index)).collect();
    indices.sort_unstable();
    indices
}

/// Writes the two rows next to a side into a patch that is not turned.
pub(super) fn place_rows(patch: &mut Patch, turn: Turn, rows: [Vec<Rational>; 2]) {
    let (shape, degree) = (patch.shape(), patch.degree());
    for (i, row) in rows.into_iter().enumerate() {
        row.into_iter().enumerate().for_each(|(j, value)| patch[turn.original(shape, degree, (i, j))] = value);
    }
}
