//! The dimension as the number of coefficients less the rank of the conditions.

use rayon::prelude::*;

use super::{Requirements, conditions};
use crate::algebra::{EdgeOperator, Integer, Ring, Shape, dense, sparse};
use crate::geometry::{Mesh, Pair, Reparameterization, Side};
use crate::progress::Progress;

/// Coefficients that continuity makes equal, as a forest.
struct Classes(Vec<usize>);

impl Classes {
    fn root(&self, mut k: usize) -> usize {
        while self.0[k] != k {
            k = self.0[k];
        }
        k
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}

pub(crate) fn dimension(mesh: &Mesh, degree: usize, requirements: &Requirements, progress: &dyn Progress) -> usize {
    let mut offsets = vec![0];
    mesh.nets().iter().for_each(|net| offsets.push(offsets[offsets.len() - 1] + net.shape().size(degree)));
    let coefficient = |side: Side, index| {
        let shape = mesh.shape(side.element);
        let (i, j) = side.turn.original(shape, degree, index);
        offsets[side.element] + shape.position(degree, i, j)
    };
    let mut classes = Classes((0..offsets[mesh.nets().len()]).collect());
    for edge in mesh.edges.iter().filter(|edge| edge.is_interface()) {
        (0..=degree).for_each(|j| classes.join(coefficient(edge.sides[0], (0, j)), coefficient(edge.sides[1], (0, j))));
    }
    let block = |edge: usize| {
        let sides = &mesh.edges[edge].sides;
        let shapes = [0, sides.len() - 1].map(|l| mesh.shape(sides[l].element));
        let column = |l: usize, index| classes.root(coefficient(sides[l], index));
        conditions(mesh, edge, requirements)
            .iter()
            .flat_map(|condition| condition.rows(shapes, degree, column))
            .collect()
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
    let unknowns = (0..classes.0.len()).filter(|&k| classes.0[k] == k).count();
    unknowns - sparse::rank((0..mesh.edges.len()).into_par_iter().map(block).collect(), &rounds, progress)
}

/// The C^1 condition of one pair, for many degrees and without a mesh.
pub(crate) struct PairDefinition {
    shapes: [Shape; 2],
    tangent_plane: EdgeOperator<Integer>,
}

impl PairDefinition {
    pub fn new(pair: &Pair<Integer>) -> Self {
        Self { shapes: pair.shapes(), tangent_plane: Reparameterization::new(pair, 1).defects.remove(0) }
    }

    pub fn dimension(&self, degree: usize) -> usize {
        // The columns are the shared first row, and then the second row of each element.
        let width = degree + 1;
        let mut rows: Vec<Vec<Integer>> = Vec::new();
        self.tangent_plane.for_each_entry(self.shapes, degree, |row, patch, (i, j), value| {
            rows.resize_with(rows.len().max(row + 1), || vec![Integer::zero(); 3 * width]);
            rows[row][i * (1 + patch) * width + j] += value;
        });
        self.shapes[0].size(degree) + self.shapes[1].size(degree) - width - dense::integer_rank(&rows)
    }
}
