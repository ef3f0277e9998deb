//! Rings of machine words, for generic code whose result needs no long number.

use super::{Integer, Prime, Ring};

/// An integer that the caller has proved to stay below 2^127 in size through all steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Word(i128);

impl Word {
    /// An ordinary integer over `2^shift`, rounded down. That must fit.
    #[inline]
    pub fn shifted(value: &Integer, shift: u64) -> Self {
        Self(if shift == 0 { value.to_i128() } else { (value >> shift).to_i128() }.expect("the rest fits a word"))
    }

    pub fn power_of_two(exponent: u64) -> Self {
        Self(1 << exponent)
    }
}

impl Ring for Word {
    #[inline]
    fn from_i64(value: i64) -> Self {
        Self(value.into())
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self(self.0 - other.0)
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.0 += a.0 * b.0;
    }
}

/// An ordinary integer modulo [`Prime::FIRST`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Residue(pub u64);

impl Residue {
    #[inline]
    pub fn of(value: &Integer) -> Self {
        Self(Prime::FIRST.reduce(value))
    }
}

impl Ring for Residue {
    #[inline]
    fn from_i64(value: i64) -> Self {
        u64::try_from(value)
            .ok()
            .filter(|&value| value < Prime::FIRST.value)
            .map_or_else(|| Self::of(&value.into()), Self)
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(Prime::FIRST.add(self.0, other.0))
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self(Prime::FIRST.add(self.0, Prime::FIRST.negate(other.0)))
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(Prime::FIRST.multiply(self.0, other.0))
    }
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.0 = Prime::FIRST.add_product(self.0, a.0, b.0);
    }
}
