//! Polynomials over Q as a number times a polynomial over Z. Fractions cost a gcd in each step, and integers do not.

use std::ops::{Add, Mul, Sub};

use super::Polynomial;
use crate::algebra::number::{Integer, Rational, Ring, clear_denominators, least_common_multiple, make_primitive};
use crate::workers::checkpoint;

type Poly = Polynomial<Integer>;

/// `factor * integers`, with a nonzero factor. That is not unique, and only [`Scaled::reduced`] makes the integers coprime.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub factor: Rational,
    pub integers: Poly,
}

impl Scaled {
    /// With coprime integers.
    pub fn new(polynomial: &Polynomial) -> Self {
        Self::cleared(polynomial).reduced()
    }

    /// Over the least common denominator.
    pub(crate) fn cleared(polynomial: &Polynomial) -> Self {
        let (integers, denominator) = clear_denominators(polynomial.coefficients());
        Self { factor: Rational::from_integers(Integer::one(), denominator), integers: Poly::new(integers) }
    }

    pub fn reduced(self) -> Self {
        let mut integers = self.integers.into_coefficients();
        let content = Rational::from_integer(make_primitive(&mut integers).max(Integer::one()));
        Self { factor: self.factor * content, integers: Poly::new(integers) }
    }

    pub fn to_polynomial(&self) -> Polynomial {
        self.integers.map(|c| &self.factor * Rational::from_integer(c.clone()))
    }

    /// Applies a linear map.
    pub fn mapped(&self, map: impl FnOnce(&Poly) -> Poly) -> Self {
        Self { factor: self.factor.clone(), integers: map(&self.integers) }
    }

    /// The antiderivative that vanishes at 0.
    pub fn integral(&self) -> Self {
        let terms = self.integers.coefficients();
        let common = least_common_multiple((1..=terms.len()).map(Integer::from));
        let raised = terms.iter().zip(1usize..).map(|(c, k)| c * common.exact_quotient(&k.into()));
        let integers = Poly::new(std::iter::once(Integer::zero()).chain(raised).collect());
        Self { factor: &self.factor / Rational::from_integer(common), integers }
    }

    /// The quotient of a division that a theorem says is exact. The divisor's integers must be coprime: by Gauss's
    /// lemma the quotient's are then integers, unless the divisor is irrational.
    pub fn exact_quotient(&self, divisor: &Self) -> Self {
        if !divisor.integers.field().is_rational() {
            let quotient = Self::cleared(&self.integers.to_rational().exact_quotient(&divisor.integers.to_rational()));
            return Self { factor: &self.factor / &divisor.factor * quotient.factor, ..quotient };
        }
        let integers = self.integers.checked_quotient(&divisor.integers).expect("an exact division left a remainder");
        Self { factor: &self.factor / &divisor.factor, integers }
    }

    /// The remainder, by pseudo-division.
    pub fn rem(&self, divisor: &Self) -> Self {
        let (leading, lower) = divisor.integers.coefficients().split_last().expect("division by the zero polynomial");
        let (mut rest, mut scale) = (self.integers.coefficients().to_vec(), Integer::one());
        while let Some(top) = (rest.len() > lower.len()).then(|| rest.pop()).flatten() {
            checkpoint();
            let (opposite, start) = (-top, rest.len() - lower.len());
            rest.iter_mut().chain([&mut scale]).for_each(|r| *r *= leading);
            rest[start..].iter_mut().zip(lower).for_each(|(r, c)| r.add_product(&opposite, c));
        }
        Self { factor: &self.factor / Rational::from_integer(scale), integers: Poly::new(rest) }
    }

    /// One factor for all, and the integers that are left of each.
    pub fn on_common_factor<const N: usize>(all: [&Self; N]) -> (Rational, [Poly; N]) {
        let (factor, multiples) = Self::shared_factor(all);
        (factor, std::array::from_fn(|k| all[k].integers.scaled(&multiples[k])))
    }

    /// The greatest number of which all factors are integer multiples, and those multiples.
    pub fn shared_factor<const N: usize>(all: [&Self; N]) -> (Rational, [Integer; N]) {
        let mut factors = all.iter().filter(|term| !term.is_zero()).map(|term| &term.factor);
        let first = factors.next().cloned().unwrap_or_else(Rational::one);
        let shared = factors.fold(first, |shared, factor| shared.gcd(factor));
        let multiples = all.map(|term| if term.is_zero() { Integer::zero() } else { term.factor.multiple_of(&shared) });
        (shared, multiples)
    }

    fn joined(&self, other: &Self, sign: i64) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        let (factor, [a, b]) = Self::shared_factor([self, other]);
        let b = b * Integer::from(sign);
        Self { factor, integers: Poly::combination([(&a, &self.integers), (&b, &other.integers)]) }
    }
}

impl From<Poly> for Scaled {
    fn from(integers: Poly) -> Self {
        Self { factor: Rational::one(), integers }
    }
}

impl PartialEq for Scaled {
    fn eq(&self, other: &Self) -> bool {
        self.minus(other).is_zero()
    }
}

impl Ring for Scaled {
    fn from_i64(value: i64) -> Self {
        Poly::from_i64(value).into()
    }
    fn is_zero(&self) -> bool {
        self.integers.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.joined(other, 1)
    }
    fn minus(&self, other: &Self) -> Self {
        self.joined(other, -1)
    }
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        Self { factor: &self.factor * &other.factor, integers: &self.integers * &other.integers }
    }
}

crate::algebra::number::operators!(impl[] Scaled: Add add plus, Sub sub minus, Mul mul times);
