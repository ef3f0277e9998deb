//! Equispaced Lagrange nodes, turned into control points exactly.

use super::{Net, Point};
use crate::algebra::{Patch, Rational, Shape, dense, dot, ratio};

pub(crate) struct Lagrange {
    /// The weight of each node in each control point.
    weights: Patch<Vec<Rational>>,
}

impl Lagrange {
    /// For nodes that come in the order of these lattice points, each once.
    pub fn new(shape: Shape, order: usize, lattice: &[(usize, usize)]) -> Self {
        let values = lattice
            .iter()
            .map(|&(i, j)| shape.bernstein::<Rational>(order, &[ratio(i, order), ratio(j, order)]).values().to_vec());
        Self { weights: Patch::new(shape, order, dense::inverse(values.collect()).expect("the lattice is unisolvent")) }
    }

    pub fn net(&self, nodes: &[Point]) -> Net {
        let coordinate = |c: usize| self.weights.map(|weights| dot(weights, nodes.iter().map(|node| &node.0[c])));
        Net::from_coordinates((0..nodes[0].0.len()).map(coordinate).collect())
    }

    /// The middle of the 8-node quadrilateral with these corners and then these mid-side nodes.
    pub fn serendipity_centre(nodes: &[Point]) -> Point {
        let weights = [-1, -1, -1, -1, 2, 2, 2, 2].map(|quarters| Rational::new(quarters, 4));
        Point((0..nodes[0].0.len()).map(|c| dot(&weights, nodes.iter().map(|node| &node.0[c]))).collect())
    }
}
