//! The coefficients of a function as the matrices that people read.

use crate::algebra::{Rational, Ring, dense};
use crate::mesh::Domain;
use crate::space::{Basis, BasisFunction, Piece, Space, SplineBlock};

/// The coefficients of a function on one element or patch.
pub(super) struct Matrix {
    pub owner: &'static str,
    pub number: usize,
    /// For B-spline coefficients, which stand upright, the index of that at the lower left.
    pub first: Option<[usize; 2]>,
    /// In a cell, the first index of all these coefficients.
    pub layer: Option<usize>,
    pub rows: Vec<Vec<Rational>>,
}

impl Matrix {
    /// The index of the coefficient in a row and a column.
    pub fn index(&self, row: usize, column: usize) -> [usize; 2] {
        self.first.map_or([row, column], |[i, j]| [i + column, j + self.rows.len() - 1 - row])
    }
}

impl<M: Domain> Basis<M> {
    /// B-spline coefficients on patches, and Bernstein coefficients elsewhere.
    pub(super) fn matrices(&self, function: &BasisFunction) -> Vec<Matrix> {
        let owner = if self.space == Some(Space::BrennerSung) { "element" } else { "patch" };
        let on_patch = |block: SplineBlock| Matrix {
            owner,
            number: block.patch,
            first: Some(block.first),
            layer: None,
            rows: dense::transposed(&block.rows).into_iter().rev().collect(),
        };
        let on_element = |piece: &Piece| {
            let reference = self.complex().reference(piece.element);
            let matrix = |layer, rows| Matrix { owner: "element", number: piece.element, first: None, layer, rows };
            if reference.dimension() == 2 {
                let patch = piece.coefficients.to_patch(reference.shape(), self.degree);
                return vec![matrix(None, patch.rows().map(<[Rational]>::to_vec).collect())];
            }
            let layers = reference.layers(self.degree, self.all_of(piece)).into_iter().enumerate();
            let shown = layers.filter(|(_, rows)| !rows.iter().flatten().all(Rational::is_zero));
            shown.map(|(i, rows)| matrix(Some(i), rows)).collect()
        };
        let others = function.pieces.iter().filter(|piece| !self.is_on_patch(piece.element));
        self.spline_coefficients(function).into_iter().map(on_patch).chain(others.flat_map(on_element)).collect()
    }

    /// How to read them.
    pub(super) fn convention(&self) -> &'static str {
        match self.space {
            _ if self.complex().dimension() == 3 => {
                "Each matrix holds the Bernstein coefficients of one nonzero layer i of a piece: i goes with u, row j with v and column k with w."
            }
            Some(Space::BrennerSung) => {
                "Each matrix holds the B-spline coefficients on an element of the input, as in the paper: u runs to the right and v upwards."
            }
            _ if !self.complex().grids.is_empty() => {
                "On a patch, a matrix holds B-spline coefficients without the zeros around them: u runs to the right and v upwards."
            }
            _ => {
                "Each matrix holds the Bernstein coefficients on a piece: row i goes with u and column j with v, as in its net."
            }
        }
    }
}
