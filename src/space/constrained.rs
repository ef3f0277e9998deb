//! The full space without a basis: the functions of a larger space, and the exact conditions on their weights.

use rayon::prelude::*;

use super::local::Table;
use super::rows::Conditions;
use super::{BasisFunction, Numbering, Splines};
use crate::algebra::sparse::Sparse;
use crate::interface::Rows;

/// The combinations of some independent functions whose weights meet some linear conditions.
pub(crate) struct Constrained {
    /// Bernstein polynomials, joined where continuity makes their weights equal, and the B-splines of patches.
    pub functions: Vec<BasisFunction>,
    /// For each edge, an element at it and its conditions. They need not be independent.
    pub conditions: Vec<(usize, Vec<Sparse>)>,
}

impl Splines<'_> {
    /// The full space in that form.
    pub(crate) fn constrained(&self) -> Constrained {
        let (mesh, description) = (&self.empty_table().mesh, &self.description());
        let numbering = &Numbering::new(mesh, description);
        let table = Table::new(numbering);
        let unit = |number: usize| table.function(String::new(), &vec![(number, 1.into())], &1.into());
        let blocks = Conditions { mesh, description, numbering }.blocks(Rows::Fewest, self.progress);
        Constrained {
            functions: (0..numbering.count).into_par_iter().map(unit).collect(),
            conditions: mesh.edges.iter().map(|edge| edge.sides[0].element).zip(blocks).collect(),
        }
    }
}
