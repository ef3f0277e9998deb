//! The working numbers: fractions of two [`Integer`]s in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::natural::Natural;
use malachite_q::Rational as Fraction;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::field::{gcd_by_euclid, quotient_by_long_division};
use super::{Field, Integer, Long, Notation, Ring};
use crate::algebra::algebraic::{fraction as irrational, real};
use crate::algebra::polynomial::{Polynomial, Scaled};
use crate::workers::checkpoint;

/// An exact real number: a fraction or, despite the name, an algebraic number such as `(1 + sqrt(5))/2`. It prints
/// like that or as `-7/30`, and parses from those, a decimal or any constant expression.
///
/// Arithmetic on fractions gives fractions. An irrational number comes only from input that has one.
///
/// ```
/// use isoglue::Rational;
/// let tenth: Rational = "0.1".parse()?;
/// assert_eq!(&tenth + &Rational::new(1, 5), Rational::new(3, 10));
/// assert_eq!(num_rational::BigRational::from(&tenth).to_string(), "1/10");
///
/// let golden: Rational = "2*cos(pi/5)".parse()?;
/// assert_eq!(golden.to_string(), "(1 + sqrt(5))/2");
/// assert!(!golden.is_rational() && (&golden * &golden - &golden).is_rational());
/// # Ok::<(), isoglue::Error>(())
/// ```
#[derive(Clone)]
pub struct Rational {
    numerator: Integer,
    /// Ordinary, positive, and coprime to the numerator.
    denominator: Integer,
}

impl Rational {
    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::from_integers(numerator.into(), denominator.into())
    }

    /// Whether it is a fraction of two integers.
    #[inline]
    pub fn is_rational(&self) -> bool {
        !self.numerator.is_irrational()
    }

    /// Whether the two must be brought into one field before their integers meet.
    #[inline]
    fn is_foreign_to(&self, other: &Self) -> bool {
        !self.is_rational() && !other.is_rational() && irrational::are_foreign(self, other)
    }

    /// The nearest float; infinite beyond the floats' range.
    pub fn to_f64(&self) -> f64 {
        quotient_to_f64(&self.numerator, &self.denominator)
    }

    /// The exact value of a finite float.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        Fraction::try_from(value).ok().map(Self::from_fraction)
    }

    pub(crate) fn from_integers(numerator: Integer, denominator: Integer) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        if denominator.is_irrational() {
            return Self::from_integer(numerator) * irrational::reciprocal(&denominator);
        }
        let [numerator, denominator] = cancelled(&numerator, &denominator);
        Self::from_coprime(numerator, denominator)
    }

    fn from_coprime(numerator: Integer, denominator: Integer) -> Self {
        match denominator.is_negative() {
            true => Self { numerator: -numerator, denominator: -denominator },
            false => Self { numerator, denominator },
        }
    }

    #[inline]
    pub(crate) fn from_integer(value: Integer) -> Self {
        Self { numerator: value, denominator: Integer::one() }
    }

    fn from_fraction(value: Fraction) -> Self {
        let sign = value >= 0u32;
        let (size, denominator) = value.into_numerator_and_denominator();
        Self { numerator: Long::from_sign_and_abs(sign, size).into(), denominator: denominator.into() }
    }

    pub(crate) fn power_of_ten(exponent: i64) -> Self {
        let size = Self::from(10).power(exponent.unsigned_abs() as usize);
        if exponent < 0 { Self::one().over(&size) } else { size }
    }

    /// The fraction with the least denominator in `[low, high]`.
    pub(crate) fn simplest_between(low: &Self, high: &Self) -> Self {
        if !low.is_rational() || !high.is_rational() {
            if low == high {
                return low.clone();
            }
            let [low, high] = irrational::rational_interval(low, high);
            return Self::simplest_between(&low, &high);
        }
        let [low, high] = [low, high].map(|end| fraction(&end.numerator, &end.denominator));
        Self::from_fraction(Fraction::simplest_rational_in_closed_interval(&low, &high))
    }

    pub(crate) fn numerator(&self) -> Integer {
        self.numerator.clone()
    }

    /// The numerator, without a copy.
    #[inline]
    pub(crate) fn above(&self) -> &Integer {
        &self.numerator
    }

    pub(crate) fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether it is an ordinary integer.
    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        self.is_whole() && self.is_rational()
    }

    /// Whether it is an [`Integer`], which may be irrational.
    #[inline]
    fn is_whole(&self) -> bool {
        self.denominator.is_one()
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.numerator.to_i64().filter(|_| self.is_integer())
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.numerator.sign()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.sign() == Ordering::Less
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.sign() == Ordering::Greater
    }

    pub(crate) fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub(crate) fn floor(&self) -> Self {
        Self::from_integer(real::floor(&self.numerator, &self.denominator))
    }

    pub(crate) fn midpoint(&self, other: &Self) -> Self {
        (self + other) / Self::from(2)
    }

    /// The bits of the longer of numerator and denominator.
    pub(crate) fn height(&self) -> u64 {
        self.numerator.bits().max(self.denominator.bits())
    }

    /// The greatest rational number of which both are multiples by an [`Integer`].
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let lacking = other.denominator.exact_quotient(&self.denominator.gcd(&other.denominator));
        Self { numerator: self.numerator.gcd(&other.numerator), denominator: lacking * &self.denominator }
    }

    /// The quotient by a number of which this is an integer multiple.
    pub(crate) fn multiple_of(&self, unit: &Self) -> Integer {
        self.numerator.exact_quotient(&unit.numerator) * unit.denominator.exact_quotient(&self.denominator)
    }

    /// The sum or the difference. Only a factor of both denominators can cancel (Henrici, 1956).
    fn joined(&self, other: &Self, join: fn(&Integer, &Integer) -> Integer) -> Self {
        if self.is_foreign_to(other) {
            let [a, b] = irrational::in_one_field(self, other);
            return a.joined(&b, join);
        }
        if self.is_whole() && other.is_whole() {
            return Self::from_integer(join(&self.numerator, &other.numerator));
        }
        if self.is_zero() || other.is_zero() {
            return Self {
                numerator: join(&self.numerator, &other.numerator),
                denominator: &self.denominator * &other.denominator,
            };
        }
        checkpoint();
        let common = self.denominator.gcd(&other.denominator);
        let [first, second] = [self, other].map(|term| term.denominator.exact_quotient(&common));
        let whole = join(&(&self.numerator * &second), &(&other.numerator * &first));
        let [numerator, rest] = cancelled(&whole, &common);
        if numerator.is_zero() { Self::zero() } else { Self { numerator, denominator: first * second * rest } }
    }

    /// The product with a fraction in lowest terms, whose denominator is ordinary. One of the two must be rational.
    fn scaled(&self, above: &Integer, below: &Integer) -> Self {
        if self.is_whole() && below.is_one() {
            return Self::from_integer(&self.numerator * above);
        }
        if above.is_one() && below.is_one() {
            return self.clone();
        }
        checkpoint();
        let ([a, d], [c, b]) = (cancelled(&self.numerator, below), cancelled(above, &self.denominator));
        Self::from_coprime(a * c, b * d)
    }
}

/// Both over their greatest common divisor.
fn cancelled(a: &Integer, b: &Integer) -> [Integer; 2] {
    let common = if a.is_one() || b.is_one() { Integer::one() } else { a.gcd(b) };
    if common.is_one() {
        return [a.clone(), b.clone()];
    }
    [a.exact_quotient(&common), b.exact_quotient(&common)]
}

fn fraction(numerator: &Integer, denominator: &Integer) -> Fraction {
    Fraction::from_integers_ref(&numerator.long(), &denominator.long())
}

/// The float nearest to a fraction that need not be in lowest terms.
pub(crate) fn quotient_to_f64(numerator: &Integer, denominator: &Integer) -> f64 {
    // Numbers that floats hold exactly are divided, and rounded, by the processor.
    let exact = |n: &Integer| n.to_i64().filter(|n| n.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).map(|n| n as f64);
    if let (Some(above), Some(below)) = (exact(numerator), exact(denominator)) {
        return above / below;
    }
    if denominator.is_irrational() {
        return Rational::from_integers(numerator.clone(), denominator.clone()).to_f64();
    }
    if numerator.is_irrational() {
        let size = real::rounded(numerator, &denominator.abs(), quotient_to_f64);
        return if denominator.is_negative() { -size } else { size };
    }
    let nearest = f64::rounding_from(fraction(numerator, denominator), RoundingMode::Nearest).0;
    if nearest.abs() == f64::MAX { nearest.signum() * f64::INFINITY } else { nearest }
}

/// Fractions with one denominator. If that is long, one gcd with the numerators' product spares one with each.
pub(crate) fn over_common_denominator<'a>(
    numerators: impl Iterator<Item = &'a Integer> + Clone,
    denominator: &'a Integer,
) -> impl Iterator<Item = Rational> {
    const LONG: u64 = 1_000;
    let size = denominator.abs();
    let is_ordinary = || !size.is_irrational() && !numerators.clone().any(Integer::is_irrational);
    let shared = match size.bits() > LONG && is_ordinary() {
        true => numerators.clone().fold(Integer::one(), |product, n| (product * n).modulo(&size)).gcd(&size),
        false => size,
    };
    numerators.map(move |numerator| {
        if denominator.is_irrational() {
            return Rational::from_integers(numerator.clone(), denominator.clone());
        }
        let common = numerator.gcd(&shared);
        Rational::from_coprime(numerator.exact_quotient(&common), denominator.exact_quotient(&common))
    })
}

/// The least common denominator of `values`, and the values times it.
pub(crate) fn clear_denominators<'a>(
    values: impl IntoIterator<Item = &'a Rational> + Clone,
) -> (Vec<Integer>, Integer) {
    let mut common = Integer::one();
    for value in values.clone() {
        if !value.is_whole() && value.denominator != common {
            common *= value.denominator.exact_quotient(&common.gcd(&value.denominator));
        }
    }
    let scaled = |value: &Rational| {
        if value.denominator == common || value.is_zero() {
            return value.numerator();
        }
        &value.numerator * common.exact_quotient(&value.denominator)
    };
    (values.into_iter().map(scaled).collect(), common)
}

/// Divides integers by their greatest common divisor, and returns it.
pub(crate) fn make_primitive(values: &mut [Integer]) -> Integer {
    let mut content = Integer::zero();
    for value in values.iter().filter(|value| !value.is_zero()) {
        content = content.gcd(value);
        if content.is_one() {
            return content;
        }
    }
    values.iter_mut().filter(|value| !value.is_zero()).for_each(|value| *value = value.exact_quotient(&content));
    content
}

/// The positive multiple of `values` that consists of coprime integers.
pub(crate) fn primitive_integers<'a>(values: impl IntoIterator<Item = &'a Rational> + Clone) -> Vec<Integer> {
    let mut integers = clear_denominators(values).0;
    make_primitive(&mut integers);
    integers
}

impl Ring for Rational {
    #[inline]
    fn from_i64(value: i64) -> Self {
        Self::from_integer(value.into())
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.joined(other, Integer::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.joined(other, Integer::minus)
    }
    fn times(&self, other: &Self) -> Self {
        if !self.is_rational() && !other.is_rational() {
            return irrational::product(self, other);
        }
        self.scaled(&other.numerator, &other.denominator)
    }
    fn negated(&self) -> Self {
        -self.clone()
    }
}

impl Field for Rational {
    const HAS_IRRATIONALS: bool = true;

    fn from_rational(value: &Rational) -> Self {
        value.clone()
    }
    fn over(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        if !divisor.is_rational() {
            return self * Self::from_integers(divisor.denominator.clone(), divisor.numerator());
        }
        self.scaled(&divisor.denominator, &divisor.numerator)
    }
    fn polynomial_gcd(a: &Polynomial, b: &Polynomial) -> Polynomial {
        if a.degree() == Some(0) || b.degree() == Some(0) {
            return Polynomial::one();
        }
        if !a.is_rational() || !b.is_rational() {
            return gcd_by_euclid(a, b);
        }
        Polynomial::monic(&Scaled::cleared(a).integers.common_factor(&Scaled::cleared(b).integers).to_rational())
    }
    fn polynomial_remainders<const N: usize>(all: [&Polynomial; N], divisor: &Polynomial) -> (Self, [Polynomial; N]) {
        if !divisor.is_rational() || !all.iter().all(|p| p.is_rational()) {
            return (Self::one(), all.map(|p| p.div_rem(divisor).1));
        }
        let divisor = Scaled::new(divisor);
        let (factor, integers) = Scaled::on_common_factor(all.map(|p| Scaled::cleared(p).rem(&divisor)).each_ref());
        (factor, integers.map(|p| p.to_rational()))
    }
    fn polynomial_quotient(a: &Polynomial, b: &Polynomial) -> Polynomial {
        if !a.is_rational() || !b.is_rational() {
            return quotient_by_long_division(a, b);
        }
        Scaled::cleared(a).exact_quotient(&Scaled::new(b)).to_polynomial()
    }
}

super::operators!(impl[] Rational: Add add plus, Sub sub minus, Mul mul times, Div div over);

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::zero()
    }
}

impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.numerator == other.numerator && self.denominator == other.denominator)
            || (self.is_foreign_to(other) && irrational::are_equal(self, other))
    }
}

impl Eq for Rational {}

impl Hash for Rational {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.is_rational() {
            true => (&self.numerator, &self.denominator).hash(state),
            false => irrational::fingerprint(self).hash(state),
        }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_foreign_to(other) {
            return self.minus(other).sign();
        }
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        let by_size = || (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator));
        self.sign().cmp(&other.sign()).then_with(by_size)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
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
            Integer::from(Long::from_sign_and_abs(n.sign() != num_bigint::Sign::Minus, size))
        };
        Self::from_integers(integer(value.numer()), integer(value.denom()))
    }
}

/// # Panics
/// Unless the number [is rational](Rational::is_rational).
impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        assert!(value.is_rational(), "{value} is irrational, and so no BigRational");
        let integer = |n: &Integer| {
            let bytes: Vec<u8> = n.long().unsigned_abs_ref().limbs().flat_map(u64::to_le_bytes).collect();
            BigInt::from(BigUint::from_bytes_le(&bytes))
        };
        let size = Self::new_raw(integer(&value.numerator), integer(value.denominator()));
        if value.is_negative() { -size } else { size }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self;
        let text = match self.is_rational() {
            true if self.is_whole() => numerator.to_string(),
            true => format!("{numerator}/{denominator}"),
            false => Notation::Text.number(self),
        };
        if f.width().is_some() { f.pad(&text) } else { f.write_str(&text) }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
