//! The parameter domains of cells in any dimension, and the indices of their Bernstein coefficients.

use super::{Shape, Solid, Triple};

/// The unit simplex or the unit cube, in two or three dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reference {
    pub dimension: usize,
    pub is_simplex: bool,
}

impl Reference {
    /// In the order in which coefficients are stored. In two dimensions the last entry is 0.
    pub fn indices(self, degree: usize) -> impl Iterator<Item = Triple> + Clone {
        let room = move |taken: usize| if self.is_simplex { degree - taken } else { degree };
        let last = move |taken: usize| if self.dimension == 2 { 0 } else { room(taken) };
        (0..=degree).flat_map(move |i| (0..=room(i)).flat_map(move |j| (0..=last(i + j)).map(move |k| [i, j, k])))
    }
}

impl From<Shape> for Reference {
    fn from(shape: Shape) -> Self {
        Self { dimension: 2, is_simplex: shape == Shape::Triangle }
    }
}

impl From<Solid> for Reference {
    fn from(solid: Solid) -> Self {
        Self { dimension: 3, is_simplex: solid == Solid::Tetrahedron }
    }
}
