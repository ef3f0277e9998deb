//! The working numbers: malachite's rationals behind a type of our own, so that its API is not ours.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use malachite_base::num::arithmetic::traits::{Abs, DivExact, DivExactAssign, Floor, Gcd, Lcm, Sign};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational as Fraction;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{Field, Ring};

/// An exact rational number. It prints as `-7/30` and parses from that, a decimal or any constant expression.
///
/// ```
/// use isoglue::Rational;
/// let tenth: Rational = "0.1".parse()?;
/// assert_eq!(&tenth + &Rational::new(1, 5), Rational::new(3, 10));
/// assert_eq!(num_rational::BigRational::from(&tenth).to_string(), "1/10");
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(Fraction);

impl Rational {
    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self(Fraction::from_signeds(numerator, denominator))
    }

    /// The nearest float; infinite beyond the floats' range.
    pub fn to_f64(&self) -> f64 {
        small_quotient(self.0.numerator_ref(), self.denominator(), self.is_negative()).unwrap_or_else(|| {
            let nearest = f64::rounding_from(&self.0, RoundingMode::Nearest).0;
            if nearest.abs() == f64::MAX { nearest * f64::INFINITY } else { nearest }
        })
    }

    /// The exact value of a finite float.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        Fraction::try_from(value).ok().map(Self)
    }

    pub(crate) fn from_integers(numerator: Integer, denominator: Integer) -> Self {
        Self(Fraction::from_integers(numerator, denominator))
    }

    pub(crate) fn from_integer(value: Integer) -> Self {
        Self(value.into())
    }

    pub(crate) fn power_of_ten(exponent: i64) -> Self {
        let size = Self::from(10).power(exponent.unsigned_abs() as usize);
        if exponent < 0 { Self::one().over(&size) } else { size }
    }

    /// The fraction with the least denominator in `[low, high]`.
    pub(crate) fn simplest_between(low: &Self, high: &Self) -> Self {
        Self(Fraction::simplest_rational_in_closed_interval(&low.0, &high.0))
    }

    pub(crate) fn numerator(&self) -> Integer {
        Integer::from_sign_and_abs_ref(!self.is_negative(), self.0.numerator_ref())
    }

    pub(crate) fn denominator(&self) -> &Natural {
        self.0.denominator_ref()
    }

    pub(crate) fn is_integer(&self) -> bool {
        *self.denominator() == 1u32
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.0.sign()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.sign() == Ordering::Less
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.sign() == Ordering::Greater
    }

    pub(crate) fn abs(&self) -> Self {
        Self((&self.0).abs())
    }

    pub(crate) fn floor(&self) -> Self {
        Self::from_integer((&self.0).floor())
    }

    pub(crate) fn midpoint(&self, other: &Self) -> Self {
        Self((&self.0 + &other.0) >> 1u32)
    }

    /// The bits of the longer of numerator and denominator.
    pub(crate) fn height(&self) -> u64 {
        self.0.numerator_ref().significant_bits().max(self.denominator().significant_bits())
    }
}

/// Numbers that floats hold exactly are divided, and rounded, by the processor.
fn small_quotient(numerator: &Natural, denominator: &Natural, is_negative: bool) -> Option<f64> {
    let exact = |n: &Natural| u64::try_from(n).ok().filter(|n| n >> f64::MANTISSA_DIGITS == 0).map(|n| n as f64);
    let size = exact(numerator)? / exact(denominator)?;
    Some(if is_negative { -size } else { size })
}

/// The float nearest to a fraction that need not be in lowest terms.
pub(crate) fn quotient_to_f64(numerator: &Integer, denominator: &Integer) -> f64 {
    small_quotient(
        numerator.unsigned_abs_ref(),
        denominator.unsigned_abs_ref(),
        (*numerator < 0u32) != (*denominator < 0u32),
    )
    .unwrap_or_else(|| Rational::from_integers(numerator.clone(), denominator.clone()).to_f64())
}

/// The least common denominator of `values`, and the values times it.
pub(crate) fn clear_denominators<'a>(
    values: impl IntoIterator<Item = &'a Rational> + Clone,
) -> (Vec<Integer>, Integer) {
    let mut common = Natural::from(1u32);
    for value in values.clone() {
        if !value.is_integer() && *value.denominator() != common {
            common = common.lcm(value.denominator());
        }
    }
    let scaled = |value: &Rational| {
        if *value.denominator() == common || value.is_zero() {
            return value.numerator();
        }
        value.numerator() * Integer::from((&common).div_exact(value.denominator()))
    };
    (values.into_iter().map(scaled).collect(), common.into())
}

/// Divides integers by their greatest common divisor.
pub(crate) fn make_primitive(values: &mut [Integer]) {
    let mut content = Natural::from(0u32);
    for value in values.iter() {
        content = content.gcd(value.unsigned_abs_ref());
        if content == 1u32 {
            return;
        }
    }
    if content != 0u32 {
        let content = Integer::from(content);
        values.iter_mut().for_each(|value| value.div_exact_assign(&content));
    }
}

/// The positive multiple of `values` that consists of coprime integers.
pub(crate) fn primitive_integers<'a>(values: impl IntoIterator<Item = &'a Rational> + Clone) -> Vec<Integer> {
    let mut integers = clear_denominators(values).0;
    make_primitive(&mut integers);
    integers
}

impl Ring for Rational {
    fn from_i64(value: i64) -> Self {
        Self(value.into())
    }
    fn is_zero(&self) -> bool {
        *self.0.numerator_ref() == 0u32
    }
    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }
    fn minus(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0)
    }
    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }
    fn negated(&self) -> Self {
        Self(-&self.0)
    }
}

impl Field for Rational {
    fn from_rational(value: &Rational) -> Self {
        value.clone()
    }
    fn over(&self, divisor: &Self) -> Self {
        Self(&self.0 / &divisor.0)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $by:ident) => {
        operator!($name, $method, $by, Rational, Rational);
        operator!($name, $method, $by, Rational, &Rational);
        operator!($name, $method, $by, &Rational, Rational);
        operator!($name, $method, $by, &Rational, &Rational);
    };
    ($name:ident, $method:ident, $by:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Rational;
            fn $method(self, other: $right) -> Rational {
                Rational::$by(std::borrow::Borrow::borrow(&self), std::borrow::Borrow::borrow(&other))
            }
        }
    };
}
operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::from_i64(value)
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        let integer = |n: &BigInt| {
            let size = Natural::from_owned_limbs_asc(n.magnitude().to_u64_digits());
            Integer::from_sign_and_abs(n.sign() != num_bigint::Sign::Minus, size)
        };
        Self::from_integers(integer(value.numer()), integer(value.denom()))
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        let integer = |n: &Natural| {
            let bytes: Vec<u8> = n.limbs().flat_map(u64::to_le_bytes).collect();
            BigInt::from(BigUint::from_bytes_le(&bytes))
        };
        let size = Self::new_raw(integer(value.0.numerator_ref()), integer(value.denominator()));
        if value.is_negative() { -size } else { size }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.width() {
            Some(_) => f.pad(&self.0.to_string()),
            None => self.0.fmt(f),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
