//! Fixed-point numbers of any length, for a Cholesky factorization.
//!
//! The entries of a factor are bounded by the diagonal of its matrix, and what counts is their absolute error. So
//! they need no exponent, and an inner product is a sum of integer products with one carry at its end.

use std::ops::{Add, Sub};

use malachite_base::num::arithmetic::traits::{FloorSqrt, ModPowerOf2};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;
use num_traits::Float;

use crate::algebra::Long;

/// The bits of a digit. The rest of its word is room for sums of products.
pub(super) const DIGIT: i64 = 56;

/// The sum of the digits `d[k] / 2^(56 (k + 1))`. All but the first lie in `-2^55..2^55`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fixed<const N: usize>([i64; N]);

impl<const N: usize> Fixed<N> {
    pub const ZERO: Self = Self([0; N]);
    const BITS: i64 = DIGIT * N as i64;

    /// From digits of any size, and a carry into the last.
    #[inline]
    fn carried(digit: impl Fn(usize) -> i128, mut carry: i128) -> Self {
        let mut digits = [0; N];
        for k in (1..N).rev() {
            let sum = digit(k) + carry;
            carry = rounded_digit(sum);
            digits[k] = (sum - (carry << DIGIT)) as i64;
        }
        digits[0] = (digit(0) + carry) as i64;
        Self(digits)
    }

    /// `value * 2^exponent`, which must be below 1 in size.
    pub fn from_integer(value: &Long, exponent: i64) -> Self {
        let scaled = value << (exponent + Self::BITS);
        let digit = |k: usize| {
            let rest = &scaled >> (DIGIT * (N - 1 - k) as i64);
            let digit = if k == 0 { rest } else { rest.mod_power_of_2(DIGIT as u64).into() };
            i128::try_from(&digit).expect("the number is below 1")
        };
        Self::carried(digit, 0)
    }

    /// The same for a finite float.
    pub fn from_float(value: f64, exponent: i64) -> Self {
        let (mantissa, own, sign) = value.integer_decode();
        let digit = Fixed([mantissa as i64 * i64::from(sign)]);
        digit.scaled(exponent + i64::from(own) + DIGIT).expect("the number is below 1")
    }

    /// The number times `2^BITS`.
    fn to_integer(self) -> Long {
        self.0.iter().fold(Long::from(0), |sum, &digit| (sum << DIGIT) + Long::from(digit))
    }

    /// The number times `2^exponent`.
    pub fn to_float(self, exponent: i64) -> f64 {
        let Some(first) = self.0.iter().position(|&digit| digit != 0) else { return 0.0 };
        let leading =
            self.0[first..].iter().rev().fold(0.0, |rest, &digit| digit as f64 + rest / 2f64.powi(DIGIT as i32));
        let exponent = (exponent - DIGIT * (first as i64 + 1)) as i32;
        leading * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
    }

    /// The number times `2^exponent`, with M digits; `None` from a size of about 4 on.
    #[inline]
    pub fn scaled<const M: usize>(self, exponent: i64) -> Option<Fixed<M>> {
        let (places, bits) = (exponent.div_euclid(DIGIT), exponent.rem_euclid(DIGIT));
        let digit = |k: i64| usize::try_from(k + places).ok().and_then(|k| self.0.get(k)).map_or(0, |&d| i128::from(d));
        // Of the digits that move out at the top, only the last can be cancelled by those after it.
        let fits = self.0.iter().take((places - 1).max(0) as usize).all(|&digit| digit == 0);
        let first = (digit(-1) << DIGIT) + digit(0);
        (fits && first.abs() <= 1 << (DIGIT + 2 - bits)).then(|| {
            let moved = |k: usize| (if k == 0 { first } else { digit(k as i64) }) << bits;
            Fixed::carried(moved, rounded_digit(digit(M as i64) << bits))
        })
    }

    /// The inner product, as far as both vectors go.
    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        // So many products of the longest numbers fit the sums.
        const CHUNK: usize = 256;
        if a.len().min(b.len()) > CHUNK {
            return Self::dot(&a[..CHUNK], &b[..CHUNK]) + Self::dot(&a[CHUNK..], &b[CHUNK..]);
        }
        let mut sums = [0i128; N];
        for (Self(a), Self(b)) in a.iter().zip(b) {
            for (place, sum) in sums.iter_mut().enumerate() {
                for k in 0..place + 1 {
                    *sum = sum.wrapping_add((a[k] as i128).wrapping_mul(b[place - k] as i128));
                }
            }
        }
        Self::carried(|k| if k == 0 { 0 } else { sums[k - 1] }, rounded_digit(sums[N - 1]))
    }

    /// `None` unless the number is positive.
    pub fn square_root(self) -> Option<Divisor<N>> {
        let square = Natural::try_from(self.to_integer()).ok().filter(|square| *square != 0u32)?;
        let half = square.significant_bits().div_ceil(2) as i64;
        let mantissa = ((Natural::from(1u32) << (2 * (Self::BITS + half - 2))) / square).floor_sqrt();
        Some(Divisor {
            mantissa: Self::from_integer(&mantissa.into(), -Self::BITS),
            exponent: Self::BITS / 2 - half + 2,
        })
    }

    /// `None` from a size between 1 and 2 on.
    #[inline]
    pub fn over(self, divisor: &Divisor<N>) -> Option<Self> {
        Some(Self::dot(&[self.scaled(divisor.exponent)?], &[divisor.mantissa]))
    }
}

/// The nearest multiple of a digit's base, over that base.
#[inline]
fn rounded_digit(sum: i128) -> i128 {
    (sum + (1 << (DIGIT - 1))) >> DIGIT
}

/// A positive number that may be tiny, by its reciprocal `mantissa * 2^exponent`.
pub(super) struct Divisor<const N: usize> {
    /// From 1/4 to 1/2.
    mantissa: Fixed<N>,
    exponent: i64,
}

impl<const N: usize> Divisor<N> {
    pub fn log2(&self) -> f64 {
        -self.mantissa.to_float(0).log2() - self.exponent as f64
    }
}

impl<const N: usize> Add for Fixed<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::carried(|k| i128::from(self.0[k]) + i128::from(other.0[k]), 0)
    }
}

impl<const N: usize> Sub for Fixed<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::carried(|k| i128::from(self.0[k]) - i128::from(other.0[k]), 0)
    }
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    use super::*;

    /// Each operation against whole integers, on numbers of every size.
    fn agrees_with_integers<const N: usize>() {
        let (mut random, bits) = (SplitMix64::seed_from_u64(N as u64), Fixed::<N>::BITS);
        let mut draw = |most_bits: i64| {
            let long = (0..N).fold(Long::from(0), |sum, _| (sum << 64u32) + Long::from(random.next_u64() as i64));
            long >> (64 * N as i64 - most_bits + (random.next_u64() % most_bits as u64) as i64)
        };
        let fixed = |x: &Long| Fixed::<N>::from_integer(x, -bits);
        let is_near = |found: Fixed<N>, wanted: Long, units: usize| {
            *(found.to_integer() - wanted).unsigned_abs_ref() <= units * N
        };
        for length in [1, 2, 3, 255, 256, 257, 700] {
            let [a, b] = [0, 1].map(|_| (0..length).map(|_| draw(bits - 5)).collect::<Vec<_>>());
            let exact: Long = a.iter().zip(&b).map(|(x, y)| x * y).sum();
            let [a, b] = [a, b].map(|vector| vector.iter().map(fixed).collect::<Vec<_>>());
            assert!(is_near(Fixed::dot(&a, &b), exact >> bits, length));
        }
        for exponent in -bits - 60..bits + 60 {
            let (x, y) = (draw(bits - 1), draw(bits - 1));
            assert_eq!([fixed(&x) + fixed(&y), fixed(&x) - fixed(&y)].map(Fixed::to_integer), [&x + &y, &x - &y]);
            match fixed(&x).scaled(exponent) {
                Some(found) => assert!(is_near(found, &x << exponent, 1)),
                None => assert!((&x << exponent).significant_bits() as i64 > bits + 1),
            }
            assert_eq!(fixed(&x).square_root().is_some(), x > 0);
            if let Some(root) = fixed(&x).square_root() {
                assert!(is_near(fixed(&x).over(&root).unwrap(), (&x << bits).floor_sqrt(), 2));
                assert!((2.0 * root.log2() - fixed(&x).to_float(bits).log2() + bits as f64).abs() < 1e-9);
            }
        }
        for value in [0.0, 1.0, -0.3, 1e-300, -7e300, 1.0 - f64::EPSILON] {
            let exponent = if value == 0.0 { 0 } else { value.abs().log2() as i64 + 2 };
            assert_eq!(Fixed::<N>::from_float(value, -exponent).to_float(exponent), value);
        }
    }

    #[test]
    fn arithmetic_agrees_with_integers() {
        agrees_with_integers::<2>();
        agrees_with_integers::<4>();
        agrees_with_integers::<10>();
    }
}
