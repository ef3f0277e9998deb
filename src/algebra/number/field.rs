//! The ring and field traits, and the two foreign number types that implement them.

use std::fmt::Debug;

use malachite_base::num::arithmetic::traits::AddMulAssign;
use num_rational::BigRational;

use super::{Long, Rational};
use crate::algebra::polynomial::Polynomial;

/// A commutative ring with exact arithmetic and an exact test for zero.
pub trait Ring: Clone + PartialEq + Debug + Send + Sync {
    /// The image of an integer.
    fn from_i64(value: i64) -> Self;
    /// Whether this is exactly zero.
    fn is_zero(&self) -> bool;
    /// The sum.
    fn plus(&self, other: &Self) -> Self;
    /// The difference.
    fn minus(&self, other: &Self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;

    /// Zero.
    fn zero() -> Self {
        Self::from_i64(0)
    }

    /// One.
    fn one() -> Self {
        Self::from_i64(1)
    }

    /// The additive inverse.
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }

    /// Adds `a * b` in place.
    fn add_product(&mut self, a: &Self, b: &Self) {
        if !a.is_zero() && !b.is_zero() {
            *self = self.plus(&a.times(b));
        }
    }

    /// Adds in place.
    #[doc(hidden)]
    fn increase(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    /// Subtracts in place.
    #[doc(hidden)]
    fn decrease(&mut self, other: &Self) {
        *self = self.minus(other);
    }

    /// Multiplies in place.
    #[doc(hidden)]
    fn scale(&mut self, factor: &Self) {
        *self = self.times(factor);
    }

    /// A power, by squaring.
    fn power(&self, exponent: usize) -> Self {
        match exponent {
            0 => Self::one(),
            1 => self.clone(),
            _ if exponent % 2 == 1 => self.times(self).power(exponent / 2).times(self),
            _ => self.times(self).power(exponent / 2),
        }
    }
}

/// A field that contains the rational numbers.
pub trait Field: Ring {
    /// Whether [`Field::from_rational`] also takes the irrational numbers of a mesh.
    #[doc(hidden)]
    const HAS_IRRATIONALS: bool = false;

    /// The image of a rational number.
    fn from_rational(value: &Rational) -> Self;

    /// The quotient.
    ///
    /// # Panics
    /// If `divisor` is zero.
    fn over(&self, divisor: &Self) -> Self;

    /// [`Polynomial::gcd`], for a field that has a quicker way than Euclid's.
    #[doc(hidden)]
    fn polynomial_gcd(a: &Polynomial<Self>, b: &Polynomial<Self>) -> Polynomial<Self> {
        gcd_by_euclid(a, b)
    }

    /// The remainders of [`Polynomial::div_rem`] as one nonzero factor times each of these. A field that has a quicker way
    /// than long division chooses the factor so that they are quick to compute with.
    #[doc(hidden)]
    fn polynomial_remainders<const N: usize>(
        all: [&Polynomial<Self>; N],
        divisor: &Polynomial<Self>,
    ) -> (Self, [Polynomial<Self>; N]) {
        (Self::one(), all.map(|p| p.div_rem(divisor).1))
    }

    /// The quotient, where there is no remainder.
    #[doc(hidden)]
    fn polynomial_quotient(a: &Polynomial<Self>, b: &Polynomial<Self>) -> Polynomial<Self> {
        quotient_by_long_division(a, b)
    }
}

pub(super) fn gcd_by_euclid<F: Field>(a: &Polynomial<F>, b: &Polynomial<F>) -> Polynomial<F> {
    let (mut a, mut b) = (a.clone(), b.clone());
    while !b.is_constant() {
        // Monic remainders keep the numbers as short as the subresultants.
        b = b.monic();
        a = a.rem(&b);
        std::mem::swap(&mut a, &mut b);
    }
    if b.is_zero() { a.monic() } else { Polynomial::one() }
}

pub(super) fn quotient_by_long_division<F: Field>(a: &Polynomial<F>, b: &Polynomial<F>) -> Polynomial<F> {
    let (quotient, remainder) = a.div_rem(b);
    assert!(remainder.is_zero(), "an exact division left a remainder");
    quotient
}

pub(crate) fn zeros<R: Ring>(length: usize) -> Vec<R> {
    (0..length).map(|_| R::zero()).collect()
}

/// A count or an index as a ring element.
pub(crate) fn count<R: Ring>(n: usize) -> R {
    R::from_i64(n as i64)
}

/// The fraction `numerator / denominator` of two counts.
pub(crate) fn ratio<F: Field>(numerator: usize, denominator: usize) -> F {
    count::<F>(numerator).over(&count(denominator))
}

/// The sum of the products of corresponding entries.
pub(crate) fn dot<'a, R: Ring + 'a>(a: impl IntoIterator<Item = &'a R>, b: impl IntoIterator<Item = &'a R>) -> R {
    let mut sum = R::zero();
    a.into_iter().zip(b).for_each(|(x, y)| sum.add_product(x, y));
    sum
}

/// Up to this row, Pascal's triangle stays below 2^125. That covers every degree of a spline.
const LAST_SMALL_ROW: usize = 128;

static PASCAL: [[i128; LAST_SMALL_ROW + 1]; LAST_SMALL_ROW + 1] = {
    let (mut rows, mut n) = ([[1; LAST_SMALL_ROW + 1]; LAST_SMALL_ROW + 1], 2);
    while n <= LAST_SMALL_ROW {
        let mut k = 1;
        while k < n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// `n` choose `k`, for `k` up to `n`.
#[inline]
pub(crate) fn binomial<R: Ring>(n: usize, k: usize) -> R {
    let word = PASCAL.get(n).and_then(|row| i64::try_from(row[..=n][k]).ok());
    word.map_or_else(|| long_binomial(n, k), R::from_i64)
}

#[cold]
fn long_binomial<R: Ring>(n: usize, k: usize) -> R {
    const BASE: i128 = 1 << 62;
    let Some(row) = PASCAL.get(n) else { return binomials(n).swap_remove(k) };
    let [high, base, low] = [row[k] / BASE, BASE, row[k] % BASE].map(|word| R::from_i64(word as i64));
    high.times(&base).plus(&low)
}

/// Row `n` of Pascal's triangle.
pub(crate) fn binomials<R: Ring>(n: usize) -> Vec<R> {
    let small = n.min(LAST_SMALL_ROW);
    let mut row: Vec<R> = (0..=small).map(|k| binomial(small, k)).collect();
    for _ in small..n {
        row.push(R::zero());
        for k in (1..row.len()).rev() {
            row[k] = row[k].plus(&row[k - 1]);
        }
    }
    row
}

/// Writes the operators of a type, for values and references alike, by its methods on references.
macro_rules! operators {
    (impl $generics:tt $type:ty: $($name:ident $method:ident $by:ident),*) => {$(
        $crate::algebra::number::operators!($generics $type, $name $method $by, $type, $type);
        $crate::algebra::number::operators!($generics $type, $name $method $by, $type, &$type);
        $crate::algebra::number::operators!($generics $type, $name $method $by, &$type, $type);
        $crate::algebra::number::operators!($generics $type, $name $method $by, &$type, &$type);
    )*};
    ([$($generics:tt)*] $type:ty, $name:ident $method:ident $by:ident, $left:ty, $right:ty) => {
        impl<$($generics)*> $name<$right> for $left {
            type Output = $type;
            #[inline]
            fn $method(self, other: $right) -> $type {
                <$type>::$by(std::borrow::Borrow::borrow(&self), std::borrow::Borrow::borrow(&other))
            }
        }
    };
}
pub(crate) use operators;

impl Ring for Long {
    fn from_i64(value: i64) -> Self {
        value.into()
    }
    fn is_zero(&self) -> bool {
        *self == 0u32
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn negated(&self) -> Self {
        -self
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add_mul_assign(a, b);
    }
}

impl Ring for BigRational {
    fn from_i64(value: i64) -> Self {
        Self::from_integer(value.into())
    }
    fn is_zero(&self) -> bool {
        num_traits::Zero::is_zero(self)
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Field for BigRational {
    fn from_rational(value: &Rational) -> Self {
        value.into()
    }
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }
}
