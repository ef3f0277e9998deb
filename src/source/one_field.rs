//! The numbers of a source, and their field.

use std::cell::Cell;

use super::Geometry;
use crate::algebra::{NumberField, Rational};
use crate::error::Result;

impl Geometry {
    pub(super) fn weights(&self) -> impl Iterator<Item = &Rational> {
        self.blocks.iter().flat_map(|block| block.weights.iter().flatten())
    }

    /// The coordinates, and then the weights.
    pub(super) fn numbers(&self) -> impl Iterator<Item = &Rational> {
        self.points.iter().flatten().chain(self.weights())
    }

    pub(super) fn field(&self) -> NumberField {
        NumberField::of(self.numbers().map(Rational::above))
    }

    pub(crate) fn in_one_field(&self) -> Result<Self> {
        let shared = Cell::new(NumberField::default());
        self.try_map(|x| {
            let mut field = shared.get();
            field.adopt(x).inspect(|_| shared.set(field))
        })
    }
}
