//! The numbers in which the conditions are taken: floats that carry the effect of rounding with them, and residues.

use qd::Quad;

use crate::algebra::{Prime, Rational, Residue, Ring};

/// The mesh itself, and three copies that are off by its rounding. With fewer, all would too often be near it by chance.
pub(super) const COPIES: usize = 4;

/// One number of the mesh and of each copy.
pub(super) type Copies<'a> = [&'a Rational; COPIES];

pub(super) trait Number: Ring + Copy {
    fn of(copies: Copies) -> Self;

    fn reciprocal(self) -> Self;

    /// A number that is the same in all copies.
    fn exact(value: &Rational) -> Self {
        Self::of([value; COPIES])
    }
}

/// The mesh itself modulo a prime, where zero is zero.
impl Number for Residue {
    fn of([value, ..]: Copies) -> Self {
        Self::of(&value.numerator()).times(&Self::of(value.denominator()).reciprocal())
    }

    fn reciprocal(self) -> Self {
        if self.0 <= 1 { self } else { Self(Prime::FIRST.invert(self.0)) }
    }
}

/// A double, or the sum of two.
pub(super) trait Float: Copy + PartialEq + std::fmt::Debug + Send + Sync {
    /// The relative error of one operation.
    const EPSILON: f64;
    /// After a pivot below this, too few digits are left for the next ones, which may be as much smaller again.
    const SMALLEST_PIVOT: f64;

    fn from_f64(value: f64) -> Self;
    fn from_rational(value: &Rational) -> Self;
    fn to_f64(self) -> f64;
    fn add(self, other: Self) -> Self;
    fn subtract(self, other: Self) -> Self;
    fn multiply(self, other: Self) -> Self;
    fn invert(self) -> Self;
}

impl Float for f64 {
    const EPSILON: f64 = f64::EPSILON;
    const SMALLEST_PIVOT: f64 = 1e-6;

    fn from_f64(value: f64) -> Self {
        value
    }

    fn from_rational(value: &Rational) -> Self {
        value.to_f64()
    }

    fn to_f64(self) -> f64 {
        self
    }

    fn add(self, other: Self) -> Self {
        self + other
    }

    fn subtract(self, other: Self) -> Self {
        self - other
    }

    fn multiply(self, other: Self) -> Self {
        self * other
    }

    fn invert(self) -> Self {
        1.0 / self
    }
}

impl Float for Quad {
    const EPSILON: f64 = f64::EPSILON * f64::EPSILON;
    const SMALLEST_PIVOT: f64 = 1e-21;

    fn from_f64(value: f64) -> Self {
        Self(value, 0.0)
    }

    fn from_rational(value: &Rational) -> Self {
        let leading = value.to_f64();
        Self(leading, Rational::from_f64(leading).map_or(0.0, |leading| (value - leading).to_f64()))
    }

    fn to_f64(self) -> f64 {
        self.0
    }

    fn add(self, other: Self) -> Self {
        self + other
    }

    fn subtract(self, other: Self) -> Self {
        self - other
    }

    fn multiply(self, other: Self) -> Self {
        self * other
    }

    fn invert(self) -> Self {
        self.recip()
    }
}

/// A number of the mesh, followed by the same number of each copy. All go through the same operations, so their spread
/// shows what the rounding of the file does to a result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spread<F = f64>([F; COPIES]);

impl<F: Float> Spread<F> {
    pub fn constant(value: f64) -> Self {
        Self([F::from_f64(value); COPIES])
    }

    /// The absolute value on the mesh itself.
    pub fn size(self) -> f64 {
        self.0[0].to_f64().abs()
    }

    /// The greatest distance from it to a copy.
    pub fn spread(self) -> f64 {
        self.0[1..].iter().map(|&copy| copy.subtract(self.0[0]).to_f64().abs()).fold(0.0, f64::max)
    }

    pub fn is_finite(self) -> bool {
        self.0.iter().all(|copy| copy.to_f64().is_finite())
    }

    #[inline]
    fn zip(&self, other: &Self, operation: impl Fn(F, F) -> F) -> Self {
        Self(std::array::from_fn(|k| operation(self.0[k], other.0[k])))
    }
}

impl Spread<Quad> {
    pub fn to_doubles(self) -> Spread {
        Spread(self.0.map(Float::to_f64))
    }
}

impl<F: Float> Ring for Spread<F> {
    #[inline]
    fn from_i64(value: i64) -> Self {
        // In two parts, since a binomial coefficient can be longer than a double.
        let leading = value as f64;
        Self([F::from_f64(leading).add(F::from_f64((value - leading as i64) as f64)); COPIES])
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0.iter().all(|copy| copy.to_f64() == 0.0)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.zip(other, F::add)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.zip(other, F::subtract)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.zip(other, F::multiply)
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.plus(&a.times(b));
    }
}

impl<F: Float> Number for Spread<F> {
    fn of(copies: Copies) -> Self {
        Self(copies.map(F::from_rational))
    }

    fn exact(value: &Rational) -> Self {
        Self([F::from_rational(value); COPIES])
    }

    fn reciprocal(self) -> Self {
        Self(self.0.map(F::invert))
    }
}
