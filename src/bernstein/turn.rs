//! The symmetries of a reference cell, each of which brings one facet to u = 0.

use super::{Patch, Reference, Shape, Triple};

/// A symmetry, by the corners that it puts at the origin and at the ends of the axes v and w.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    pub from: usize,
    pub to: usize,
    /// `None` on a triangle or a square.
    up: Option<usize>,
}

/// A symmetry as a map of indices, by the corners at the origin and at the ends of the three axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame([Triple; 4]);

impl Frame {
    pub const IDENTITY: Self = Self([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]);

    /// The cell's own index of the coefficient that has this one in the frame.
    pub fn original(self, degree: usize, [i, j, k]: Triple) -> Triple {
        let [origin, u, v, w] = self.0;
        [0, 1, 2].map(|c| origin[c] * degree + u[c] * i + v[c] * j + w[c] * k - origin[c] * (i + j + k))
    }

    /// Whether it reverses the orientation of a solid.
    pub fn is_mirrored(self) -> bool {
        let [u, v, w] = [1, 2, 3].map(|k| [0, 1, 2].map(|c| self.0[k][c] as i64 - self.0[0][c] as i64));
        (0..3).map(|k| u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3])).sum::<i64>() < 0
    }
}

impl Turn {
    /// The turn onto the facet with these corners, which are in order around it.
    pub const fn onto(corners: &[usize]) -> Self {
        let up = if corners.len() > 2 { Some(corners[corners.len() - 1]) } else { None };
        Self { from: corners[0], to: corners[1], up }
    }

    pub fn frame(self, reference: Reference) -> Frame {
        let corners = reference.corners();
        let [origin, v, w] = [self.from, self.to, self.up.unwrap_or(self.from)].map(|corner| corners[corner]);
        let u = match reference.is_simplex() {
            true => corners[(0..corners.len()).sum::<usize>() - self.from - self.to - self.up.unwrap_or(0)],
            false => {
                let is_across = |c: usize| c < reference.dimension() && origin[c] == v[c] && origin[c] == w[c];
                [0, 1, 2].map(|c| origin[c] ^ usize::from(is_across(c)))
            }
        };
        Frame([origin, u, v, w])
    }

    /// The corners of its facet, in order.
    pub fn corners(self, reference: Reference) -> impl Iterator<Item = usize> {
        let frame = self.frame(reference);
        let number = move |index| reference.corners().iter().position(|&corner| corner == frame.original(1, index));
        reference.facet_corners(1).filter_map(number)
    }
}

/// On a triangle or a square.
impl Turn {
    /// The turn onto the side between two neighbouring corners.
    pub const fn along(from: usize, to: usize) -> Self {
        Self::onto(&[from, to])
    }

    /// Onto each of [`Reference::facets`]. The first is the first row.
    pub fn sides(shape: Shape) -> &'static [Turn] {
        const TRIANGLE: &[&[usize]] = Reference::Triangle.facets();
        const SQUARE: &[&[usize]] = Reference::Quadrilateral.facets();
        match shape {
            Shape::Triangle => const { &[Self::onto(TRIANGLE[0]), Self::onto(TRIANGLE[1]), Self::onto(TRIANGLE[2])] },
            Shape::Quad => {
                const { &[Self::onto(SQUARE[0]), Self::onto(SQUARE[1]), Self::onto(SQUARE[2]), Self::onto(SQUARE[3])] }
            }
        }
    }

    pub fn reversed(self) -> Self {
        Self::along(self.to, self.from)
    }

    /// Whether the turn reverses the orientation.
    pub fn is_mirror(self, shape: Shape) -> bool {
        self.to == (self.from + 1) % shape.corners().len()
    }

    /// Its number in [`Turn::sides`], whichever way it runs.
    pub fn number(self, shape: Shape) -> usize {
        Self::sides(shape).iter().position(|&side| side == self || side == self.reversed()).unwrap_or_default()
    }

    /// The index, before the turn, of the coefficient that is (i, j) after it.
    pub fn original(self, shape: Shape, degree: usize, (i, j): (usize, usize)) -> (usize, usize) {
        let corners = shape.corners();
        let other = (2 * self.from + corners.len() - self.to) % corners.len();
        let [from, to, other] = [self.from, self.to, other].map(|corner| corners[corner]);
        let index = |axis: usize| degree * from[axis] + i * other[axis] + j * to[axis] - (i + j) * from[axis];
        (index(0), index(1))
    }

    /// The coefficients in the rows `0..=depth` beside the side, by increasing position before the turn: each with that
    /// position and its index after it.
    pub fn rows_beside(self, shape: Shape, degree: usize, depth: usize) -> Vec<(usize, (usize, usize))> {
        let place = |index| {
            let (i, j) = self.original(shape, degree, index);
            (shape.position(degree, i, j), index)
        };
        let mut places: Vec<_> = shape.indices(degree).take_while(|&(i, _)| i <= depth).map(place).collect();
        places.sort_unstable_by_key(|place| place.0);
        places
    }

    pub fn apply<T: Clone>(self, patch: &Patch<T>) -> Patch<T> {
        let (shape, degree) = (patch.shape(), patch.degree());
        Patch::from_fn(shape, degree, |i, j| patch[self.original(shape, degree, (i, j))].clone())
    }

    /// Names the side for a message, by its place in the net as it was typed.
    pub fn describe(self, shape: Shape) -> &'static str {
        match (self.number(shape), shape) {
            (0, _) => "first row",
            (1, _) => "first column",
            (2, Shape::Triangle) => "diagonal",
            (2, Shape::Quad) => "last row",
            _ => "last column",
        }
    }
}
