//! The full space without a basis: the functions of a larger space, and the exact conditions on their weights.

use rayon::prelude::*;

use super::local::Table;
use super::rows::Conditions;
use super::{BasisFunction, Splines};
use crate::algebra::sparse::Sparse;
use crate::interface::Rows;
use crate::mesh::Domain;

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
        let (pieces, description) = (self.any().empty_table().mesh, self.description());
        let conditions = Conditions::new(pieces.as_either(), &description);
        let (numbering, table) = (&conditions.numbering, Table::new(&conditions.numbering));
        let unit = |number: usize| table.function(String::new(), &vec![(number, 1.into())], &1.into());
        let blocks = conditions.blocks(Rows::Fewest, self.progress);
        Constrained {
            functions: (0..numbering.count).into_par_iter().map(unit).collect(),
            conditions: self.mesh.edges().iter().map(|edge| edge.sides[0].element).zip(blocks).collect(),
        }
    }
}
