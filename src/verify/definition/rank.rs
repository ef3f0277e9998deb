//! The dimension as the number of coefficients less the rank of the conditions.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::{Requirements, conditions, face_conditions};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Partition, Residue, dense};
use crate::bernstein::{EdgeOperator, Shape};
use crate::complex::{Cell, EdgeColumns, Place};
use crate::element::{Pair, Reparameterization};
use crate::mesh::{Mesh, View};
use crate::progress::Progress;

/// The dimension of the subspace whose coefficients vanish at these places.
pub(crate) fn dimension(domain: View, requirements: &Requirements, zeros: &[Place], progress: &dyn Progress) -> usize {
    // One more coefficient stands for zero.
    const ZERO: usize = 0;
    let (complex, description) = (domain.complex(), &requirements.description);
    let (degree, offsets) = (description.degree, complex.offsets(description.degree));
    let coefficient = |(element, position): Place| 1 + offsets[element] + position;
    // Where continuity makes coefficients equal, they are counted once.
    let (mut classes, mut is_joined) =
        (Partition::new(1 + offsets[complex.cells.len()]), vec![false; complex.facets.len()]);
    for facet in
        complex.interfaces().filter(|&facet| description.facets[facet].is_some() && domain.shares_coefficients(facet))
    {
        let sides = &complex.facets[facet].sides;
        for index in complex.reference(sides[0].element).indices_beside(degree, 0) {
            let [a, b] = [0, 1].map(|l| coefficient(complex.place(sides[l], degree, index)));
            classes.join(a, b);
        }
        is_joined[facet] = true;
    }
    zeros.iter().for_each(|&place| classes.join(ZERO, coefficient(place)));
    let roots = classes.into_roots();
    let block = |facet: usize| {
        let (column, lowest) = (|place| roots[coefficient(place)], usize::from(is_joined[facet]));
        let mut rows: Vec<Sparse> = match domain {
            View::Mesh(mesh) => edge_rows(mesh, facet, requirements, lowest, column),
            View::Volume(volume) => {
                face_conditions(volume, facet, description, column).into_iter().flat_map(|each| each.rows).collect()
            }
        };
        rows.iter_mut().for_each(|row| row.retain(|term| term.0 != ZERO));
        rows.retain(|row| !row.is_empty());
        rows
    };
    let mut rounds = complex.stars();
    if requirements.per_element > 1 {
        let facets_of = |pieces: &[Cell]| pieces.iter().flat_map(|piece| piece.facets.clone()).collect::<BTreeSet<_>>();
        rounds.push(
            complex
                .cells
                .chunks(requirements.per_element)
                .map(|pieces| facets_of(pieces).into_iter().collect())
                .collect(),
        );
    }
    let unknowns = (1..roots.len()).filter(|&k| roots[k] == k).count();
    unknowns - rank_of_conditions((0..complex.facets.len()).into_par_iter().map(block).collect(), &rounds, progress)
}

/// The rows of the conditions at an edge from the `lowest` order on.
fn edge_rows(
    mesh: &Mesh,
    edge: usize,
    requirements: &Requirements,
    lowest: usize,
    column: impl Fn(Place) -> usize,
) -> Vec<Sparse> {
    let (sides, degree) = (&mesh.edges()[edge].sides, requirements.description.degree);
    let (shapes, columns) = ([0, sides.len() - 1].map(|l| mesh.shape(sides[l].element)), EdgeColumns { degree });
    let open = conditions(mesh, edge, requirements).into_iter().filter(|condition| condition.order >= lowest);
    let rows = open.flat_map(|condition| condition.rows(shapes, degree, |l, index| columns.number(l, index))).collect();
    let renumbered = |(number, value)| {
        let (l, (i, j)) = columns.coefficient(number);
        (column(mesh.complex.place(sides[l], degree, [i, j, 0])), value)
    };
    let on_whole = mesh.complex.on_whole_sides(edge, columns, rows).into_iter();
    on_whole.map(|row| sparse::collect(row.into_iter().map(renumbered))).collect()
}

/// On a small mesh, the rank is taken by plain elimination over Z. That shares no code with the sparse engine of the
/// constructions, so a fault there shows as a disagreement.
fn rank_of_conditions(blocks: Vec<Vec<Sparse>>, rounds: &[Vec<Vec<usize>>], progress: &dyn Progress) -> usize {
    const MOST_ROWS: usize = 250;
    // The sum over the rows of their longest entry bounds the length of every minor.
    const MOST_BITS: u64 = 5_000;
    let rows = || blocks.iter().flatten();
    let longest = |row: &Sparse| row.iter().map(|term| term.1.bits()).max().unwrap_or(0);
    if rows().count() > MOST_ROWS || rows().map(longest).sum::<u64>() > MOST_BITS {
        return sparse::rank(blocks, rounds, progress);
    }
    let mut counts = BTreeMap::<usize, usize>::new();
    rows().flatten().for_each(|term| *counts.entry(term.0).or_default() += 1);
    // The sparsest columns come first, which keeps most entries zero.
    let mut columns: Vec<usize> = counts.keys().copied().collect();
    columns.sort_by_key(|column| counts[column]);
    let entry = |row: &Sparse, column| row.binary_search_by_key(column, |term| term.0).map(|k| row[k].1.clone());
    let dense = |row| columns.iter().map(|column| entry(row, column).unwrap_or_default()).collect();
    dense::reduce_integers(&mut rows().map(dense).collect::<Vec<_>>(), false).len()
}

/// The C^1 condition of one pair, for many degrees and without a mesh.
pub(crate) struct PairDefinition {
    shapes: [Shape; 2],
    tangent_plane: EdgeOperator<Integer>,
    /// If its weights are ordinary integers.
    residues: Option<EdgeOperator<Residue>>,
}

impl PairDefinition {
    pub fn new(pair: &Pair<Integer>) -> Self {
        // A common zero would only add dependent rows, which take many primes to prove.
        let tangent_plane = Reparameterization::new(pair, 1).defects.remove(1).without_common_zeros();
        let is_ordinary = tangent_plane.terms.iter().all(|term| term.weight.field().is_rational());
        Self { shapes: pair.shapes(), residues: is_ordinary.then(|| tangent_plane.map(Residue::of)), tangent_plane }
    }

    pub fn dimension(&self, degree: usize) -> usize {
        let (shapes, width) = (self.shapes, degree + 1);
        // The columns are the second row of each element and the shared first row, interleaved to keep the band.
        let column = |patch, (i, j)| 3 * j + i * (1 + patch);
        // The rank over Q lies between that modulo a prime and the number of rows, and mostly those are equal.
        let modular = self.residues.as_ref().map(|residues| residues.matrix(shapes, degree, 0, 3 * width, column));
        let mut rank = modular.map_or(0, |rows| dense::residue_rank(&rows));
        if rank < self.tangent_plane.height(shapes, degree) {
            rank = dense::integer_rank(&self.tangent_plane.matrix(shapes, degree, 0, 3 * width, column));
        }
        shapes[0].size(degree) + shapes[1].size(degree) - width - rank
    }
}
