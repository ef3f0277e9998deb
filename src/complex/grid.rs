//! Patches inside a complex: squares or cubes between knots.

use crate::algebra::{Rational, Ring, ratio};
use crate::bernstein::Triple;

/// The elements of one tensor-product patch.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    /// The knots of each direction, each once.
    pub breaks: Vec<Vec<Rational>>,
    /// In the order of [`places`].
    pub elements: Vec<usize>,
    /// At each knot, the order to which the weights and the weighted points are smooth across all its facets.
    /// [`Grid::SMOOTH`] at the ends. It is empty until it is measured.
    pub continuity: Vec<Vec<usize>>,
    /// Whether the user gave it knots, or else only refinement did.
    pub has_knots: bool,
}

/// Every place in a box of so many spans, with the last index running fastest.
pub(crate) fn places([rows, columns, layers]: Triple) -> impl Iterator<Item = Triple> {
    (0..rows * columns * layers).map(move |k| [k / layers / columns, k / layers % columns, k % layers])
}

impl Grid {
    pub const SMOOTH: usize = usize::MAX;

    pub fn new(breaks: Vec<Vec<Rational>>, elements: Vec<usize>) -> Self {
        Self { breaks, elements, continuity: Vec::new(), has_knots: true }
    }

    /// A lone square or cube.
    pub fn single(dimension: usize, element: usize) -> Self {
        let grid = Self::new(vec![vec![Rational::zero(), Rational::one()]; dimension], vec![element]);
        Self { continuity: grid.smooth_continuity(), has_knots: false, ..grid }
    }

    /// The continuity that it would have if it were one polynomial.
    pub fn smooth_continuity(&self) -> Vec<Vec<usize>> {
        self.breaks.iter().map(|breaks| vec![Self::SMOOTH; breaks.len()]).collect()
    }

    /// In each direction. A patch of squares has one in w.
    pub fn spans(&self) -> Triple {
        [0, 1, 2].map(|axis| self.breaks.get(axis).map_or(1, |breaks| breaks.len() - 1))
    }

    pub fn at(&self, [i, j, k]: Triple) -> usize {
        let [_, columns, layers] = self.spans();
        self.elements[(i * columns + j) * layers + k]
    }

    /// The two elements at each facet of the inner knot with this number, across this direction.
    pub fn across_knot(&self, axis: usize, knot: usize) -> impl Iterator<Item = [usize; 2]> {
        let mut section = self.spans();
        section[axis] = 1;
        places(section).map(move |mut place| {
            [knot - 1, knot].map(|span| {
                place[axis] = span;
                self.at(place)
            })
        })
    }

    /// The direction and the number of each inner knot.
    pub fn knots(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let spans = self.spans();
        (0..3).flat_map(move |axis| (1..spans[axis]).map(move |knot| (axis, knot)))
    }

    /// The grid after each span is cut into equal parts. The parts of an element follow one another, as [`places`].
    pub fn subdivided(&self, parts: usize) -> Self {
        let finer = |breaks: &Vec<Rational>| {
            let inside = breaks.windows(2).flat_map(|ends| {
                (0..parts).map(move |k| &ends[0] + (&ends[1] - &ends[0]) * ratio::<Rational>(k, parts))
            });
            inside.chain(breaks.last().cloned()).collect()
        };
        let inherited = |old: &Vec<usize>| {
            (0..=(old.len() - 1) * parts).map(|k| if k % parts == 0 { old[k / parts] } else { Self::SMOOTH }).collect()
        };
        let child = |place: Triple| {
            place[..self.breaks.len()]
                .iter()
                .fold(self.at(place.map(|i| i / parts)), |number, i| number * parts + i % parts)
        };
        let mut grid = Self::new(self.breaks.iter().map(finer).collect(), Vec::new());
        grid.elements = places(grid.spans()).map(child).collect();
        Self { continuity: self.continuity.iter().map(inherited).collect(), has_knots: self.has_knots, ..grid }
    }
}
