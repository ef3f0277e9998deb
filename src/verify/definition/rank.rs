//! The dimension as the number of coefficients less the rank of the conditions.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Requirements, conditions};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{EdgeOperator, Integer, Partition, Residue, Shape, dense};
use crate::geometry::{EdgeColumns, Mesh, Pair, Reparameterization, Side};
use crate::progress::Progress;

/// The dimension of the subspace whose coefficients vanish at these indices of turned elements.
pub(crate) fn dimension(
    mesh: &Mesh,
    requirements: &Requirements,
    zeros: &[(Side, (usize, usize))],
    progress: &dyn Progress,
) -> usize {
    // One more coefficient stands for zero.
    const ZERO: usize = 0;
    let (degree, mut offsets) = (requirements.description.degree, vec![1]);
    mesh.nets().iter().for_each(|net| offsets.push(offsets[offsets.len() - 1] + net.shape().size(degree)));
    let coefficient = |side: Side, index| {
        let shape = mesh.shape(side.element);
        let (i, j) = side.turn.original(shape, degree, index);
        offsets[side.element] + shape.position(degree, i, j)
    };
    // Where continuity makes coefficients equal, they are counted once.
    let mut classes = Partition::new(offsets[mesh.nets().len()]);
    let is_joined: Vec<bool> = (0..mesh.edges.len())
        .map(|edge| {
            mesh.edges[edge].is_interface()
                && requirements.description.edges[edge].is_some()
                && mesh.shares_coefficients(edge)
        })
        .collect();
    for (edge, _) in mesh.edges.iter().zip(&is_joined).filter(|found| *found.1) {
        (0..=degree).for_each(|j| classes.join(coefficient(edge.sides[0], (0, j)), coefficient(edge.sides[1], (0, j))));
    }
    zeros.iter().for_each(|&(side, index)| classes.join(ZERO, coefficient(side, index)));
    let roots = classes.into_roots();
    let block = |edge: usize| {
        let sides = &mesh.edges[edge].sides;
        let shapes = [0, sides.len() - 1].map(|l| mesh.shape(sides[l].element));
        let columns = EdgeColumns { degree };
        let open = conditions(mesh, edge, requirements)
            .into_iter()
            .filter(|condition| condition.order > 0 || !is_joined[edge]);
        let rows =
            open.flat_map(|condition| condition.rows(shapes, degree, |l, index| columns.number(l, index))).collect();
        let in_classes = |row: Sparse| {
            let class = |(l, index): (usize, _)| roots[coefficient(sides[l], index)];
            let terms = row.into_iter().map(|(column, value)| (class(columns.coefficient(column)), value));
            sparse::collect(terms.filter(|term| term.0 != ZERO))
        };
        mesh.on_whole_sides(edge, columns, rows).into_iter().map(in_classes).filter(|row| !row.is_empty()).collect()
    };
    let around_vertices = mesh.vertices.iter().map(|vertex| vertex.edges.clone()).collect();
    let mut rounds = vec![around_vertices];
    if requirements.per_element > 1 {
        let edges_of = |pieces: &[crate::geometry::Element]| {
            pieces.iter().flat_map(|piece| piece.edges.clone()).collect::<std::collections::BTreeSet<_>>()
        };
        rounds.push(
            mesh.elements
                .chunks(requirements.per_element)
                .map(|pieces| edges_of(pieces).into_iter().collect())
                .collect(),
        );
    }
    let unknowns = (1..roots.len()).filter(|&k| roots[k] == k).count();
    unknowns - rank_of_conditions((0..mesh.edges.len()).into_par_iter().map(block).collect(), &rounds, progress)
}

/// On a small mesh, the rank is taken by plain elimination over Z. That shares no code with the sparse engine of the
/// constructions, so a fault there shows as a disagreement.
pub(super) fn rank_of_conditions(
    blocks: Vec<Vec<Sparse>>,
    rounds: &[Vec<Vec<usize>>],
    progress: &dyn Progress,
) -> usize {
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
    residues: EdgeOperator<Residue>,
}

impl PairDefinition {
    pub fn new(pair: &Pair<Integer>) -> Self {
        // A common zero would only add dependent rows, which take many primes to prove.
        let tangent_plane = Reparameterization::new(pair, 1).defects.remove(1).without_common_zeros();
        Self { shapes: pair.shapes(), residues: tangent_plane.map(Residue::of), tangent_plane }
    }

    pub fn dimension(&self, degree: usize) -> usize {
        let (shapes, width) = (self.shapes, degree + 1);
        // The columns are the second row of each element and the shared first row, interleaved to keep the band.
        let column = |patch, (i, j)| 3 * j + i * (1 + patch);
        // The rank over Q lies between that modulo a prime and the number of rows, and mostly those are equal.
        let mut rank = dense::residue_rank(&self.residues.matrix(shapes, degree, 0, 3 * width, column));
        if rank < self.tangent_plane.height(shapes, degree) {
            rank = dense::integer_rank(&self.tangent_plane.matrix(shapes, degree, 0, 3 * width, column));
        }
        shapes[0].size(degree) + shapes[1].size(degree) - width - rank
    }
}
