//! Two elements turned so that their shared side is u = 0 in both, as in the papers.

use super::{Net, Orientation, cross};
use crate::algebra::{Integer, Polynomial, Rational, Ring, clear_denominators, dot};
use crate::bernstein::Shape;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pair<R = Rational> {
    /// Their numbers in the mesh.
    pub elements: [usize; 2],
    /// Both have a weight function, or neither.
    pub nets: [Net<R>; 2],
    /// Their geometry degrees.
    pub degrees: [usize; 2],
}

impl<R: Ring> Pair<R> {
    pub fn shapes(&self) -> [Shape; 2] {
        self.nets.each_ref().map(Net::shape)
    }

    pub fn is_rational(&self) -> bool {
        self.nets[0].weight().is_some()
    }

    /// The two weight functions on the edge, if they differ. Continuity then does not make coefficients equal.
    pub fn unequal_weights(&self) -> Option<[Polynomial<R>; 2]> {
        self.is_rational().then(|| self.nets.each_ref().map(Net::side_weight)).filter(|[a, b]| a != b)
    }

    pub fn geometry_degree(&self) -> usize {
        self.degrees[0].max(self.degrees[1])
    }

    pub fn map<S>(&self, mut image: impl FnMut(&R) -> S) -> Pair<S> {
        Pair {
            elements: self.elements,
            degrees: self.degrees,
            nets: self.nets.each_ref().map(|net| net.map(&mut image)),
        }
    }

    /// Two coordinates that chart the first element at the start of the edge, and so along almost all of it.
    /// A polynomial identity that holds there holds on the whole edge.
    pub fn chart(&self) -> [usize; 2] {
        let net = &self.nets[0];
        let step = |index, axes: [usize; 2]| axes.map(|c| net.step(index).swap_remove(c));
        let charts = |&axes: &[usize; 2]| net.is_planar() || !cross(&step((1, 0), axes), &step((0, 1), axes)).is_zero();
        [[0, 1], [1, 2], [2, 0]].into_iter().find(charts).expect("a regular element has a chart")
    }
}

impl Pair {
    /// A similar pair with integer coordinates, which has the same smooth functions.
    pub fn with_integers(&self) -> Pair<Integer> {
        let moved = self.nets.each_ref().map(Net::at_origin);
        let mut integers = clear_denominators(moved.iter().flat_map(Net::values)).0.into_iter();
        self.map(|_| integers.next().unwrap_or_default())
    }
}

impl Pair<Integer> {
    /// The pair of two planar nets that share their first row, if both are regular and they lie on both sides of it.
    pub fn validated(nets: [Net<Integer>; 2]) -> Option<Self> {
        Self::oriented(nets, |net| {
            net.prove_regular().ok().filter(|proof| proof.flat_corners.is_empty()).map(|proof| proof.orientation)
        })
    }

    /// As [`Pair::validated`], but it gives up where the proof would need subdivision.
    pub fn quickly_validated(nets: [Net<Integer>; 2]) -> Option<Self> {
        Self::oriented(nets, Net::evident_orientation)
    }

    fn oriented(nets: [Net<Integer>; 2], orientation: impl Fn(&Net<Integer>) -> Option<Orientation>) -> Option<Self> {
        let rows_agree = nets[0].coordinates().iter().zip(nets[1].coordinates()).all(|(a, b)| a.row(0) == b.row(0));
        let valid =
            (rows_agree || nets[0].across(0) == nets[1].across(0)) && orientation(&nets[0])? != orientation(&nets[1])?;
        valid.then(|| Self { elements: [0, 1], degrees: nets.each_ref().map(Net::degree), nets })
    }

    /// Whether two elements with one tangent plane leave the edge to opposite sides of it.
    pub fn lies_on_both_sides(&self) -> bool {
        let step = |l: usize, index| self.nets[l].step(index);
        let (first, second, tangent) = (step(0, (1, 0)), step(1, (1, 0)), step(0, (0, 1)));
        dot(&first, &second) * dot(&tangent, &tangent) < dot(&first, &tangent) * dot(&second, &tangent)
    }
}
