//! Equispaced Lagrange nodes, turned into control points exactly.

use std::sync::OnceLock;

use crate::algebra::{Rational, dense, ratio};
use crate::bernstein::{Patch, Shape};

const HIGHEST_LAGRANGE_ORDER: usize = 5;

/// The factor of each node in each control point.
pub(super) type Conversion = Patch<Vec<Rational>>;

/// For nodes in the order of the coefficients.
pub(super) fn conversion(shape: Shape, order: usize) -> &'static Conversion {
    static KNOWN: [[OnceLock<Conversion>; HIGHEST_LAGRANGE_ORDER]; 2] =
        [const { [const { OnceLock::new() }; HIGHEST_LAGRANGE_ORDER] }; 2];
    KNOWN[shape.sigma()][order - 1].get_or_init(|| {
        let values = |(i, j)| shape.bernstein::<Rational>(order, &[ratio(i, order), ratio(j, order)]).values().to_vec();
        Patch::new(
            shape,
            order,
            dense::inverse(shape.indices(order).map(values).collect()).expect("a lattice is unisolvent"),
        )
    })
}

/// For the 8-node quadrilateral, whose middle is half the sum of the mid-side nodes less a quarter of the corners.
pub(super) fn serendipity() -> &'static Conversion {
    static KNOWN: OnceLock<Conversion> = OnceLock::new();
    KNOWN.get_or_init(|| {
        let mut nodes: Vec<Vec<Rational>> = (0..8).map(|k| dense::unit(8, k)).collect();
        nodes.insert(4, [-1, 2, -1, 2, 2, -1, 2, -1].map(|quarters| Rational::new(quarters, 4)).into());
        conversion(Shape::Quad, 2).map(|factors| dense::combination(factors, &nodes))
    })
}
