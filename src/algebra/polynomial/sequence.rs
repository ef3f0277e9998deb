//! Functions of the degree that are polynomials from some degree on.

use super::Polynomial;
use crate::algebra::number::{Rational, Ring, count};

/// A value for each d >= 0. In the canonical form, the last of `below` is not a value of the polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sequence {
    below: Vec<Rational>,
    polynomial: Polynomial,
}

impl Sequence {
    /// The sequence that begins with these values, and goes on with those of the polynomial.
    pub fn new(mut below: Vec<Rational>, polynomial: Polynomial) -> Self {
        while below.last().is_some_and(|last| *last == polynomial.evaluate(&count(below.len() - 1))) {
            below.pop();
        }
        Self { below, polynomial }
    }

    /// The values before the polynomial holds, from d = 0.
    pub fn below(&self) -> &[Rational] {
        &self.below
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Whether it is above another at some degree. Their polynomials must differ by a linear one at most.
    pub fn ever_exceeds(&self, other: &Self) -> bool {
        let mut early = (0..=self.below.len().max(other.below.len())).map(count);
        early.any(|degree| self.at(&degree) > other.at(&degree))
            || (&self.polynomial - &other.polynomial).leading().is_positive()
    }

    /// The value at a whole number that is not negative.
    pub fn at(&self, degree: &Rational) -> Rational {
        let early = degree.to_i64().and_then(|degree| self.below.get(degree as usize));
        early.cloned().unwrap_or_else(|| self.polynomial.evaluate(degree))
    }
}

impl From<Polynomial> for Sequence {
    fn from(polynomial: Polynomial) -> Self {
        Self { below: Vec::new(), polynomial }
    }
}

impl Polynomial {
    /// `x (x - 1) ... (x - k + 1) / k!`, where x is this polynomial.
    pub(crate) fn choose(&self, k: usize) -> Self {
        (0..k).fold(Self::one(), |product, j| (product * (self - count::<Self>(j))).divided(&count(j + 1)))
    }
}
