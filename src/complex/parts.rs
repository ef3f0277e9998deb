//! Conditions on an edge that is only a part of its elements' sides.

use std::collections::HashMap;

use super::Complex;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Rational, dense, restrict_curve};

/// Numbers the coefficients next to an edge by their side l and their index in its turned net.
#[derive(Clone, Copy)]
pub(crate) struct EdgeColumns {
    pub degree: usize,
}

impl EdgeColumns {
    pub fn number(self, l: usize, (i, j): (usize, usize)) -> usize {
        2 * (i * (self.degree + 1) + j) + l
    }

    pub fn coefficient(self, number: usize) -> (usize, (usize, usize)) {
        (number % 2, (number / 2 / (self.degree + 1), number / 2 % (self.degree + 1)))
    }
}

impl Complex {
    /// Turns rows on the coefficients of the shared parts of the two sides into rows on those of the
    /// whole elements, each up to a factor.
    pub(crate) fn on_whole_sides(&self, edge: usize, columns: EdgeColumns, rows: Vec<Sparse>) -> Vec<Sparse> {
        let edge = &self.facets[edge];
        if edge.parts.is_empty() {
            return rows;
        }
        // A row of coefficients along the side is restricted like a curve, on a triangle too.
        let mut restrictions = HashMap::<(usize, usize), Vec<Vec<Rational>>>::new();
        let mut on_whole = |row: Sparse| {
            let mut terms = Vec::new();
            for (number, value) in row {
                let ((l, (i, j)), value) = (columns.coefficient(number), Rational::from_integer(value));
                let (length, [start, end]) =
                    (self.reference(edge.sides[l].element).shape().row_length(columns.degree, i), &edge.parts[l]);
                let units = || (0..length).map(|k| restrict_curve(&dense::unit(length, k), start, end)).collect();
                let shares = restrictions.entry((l, length)).or_insert_with(units).iter().map(|unit| &unit[j] * &value);
                terms.extend(shares.enumerate().map(|(k, share)| (columns.number(l, (i, k)), share)));
            }
            sparse::primitive(&sparse::collect(terms))
        };
        rows.into_iter().map(&mut on_whole).collect()
    }
}
