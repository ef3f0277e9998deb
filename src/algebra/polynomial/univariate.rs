//! Polynomials in one variable. The canonical form has no leading zero, so zero is the empty list.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::algebra::number::{Field, Rational, Ring, binomial, binomials, count, dot, zeros};
use crate::workers::checkpoint;

/// A polynomial in one variable, by its coefficients from the constant term up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<R = Rational>(Vec<R>);

impl<R: Ring> Polynomial<R> {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new(coefficients: Vec<R>) -> Self {
        let mut polynomial = Self(coefficients);
        polynomial.trim();
        polynomial
    }

    fn trim(&mut self) {
        while self.0.last().is_some_and(R::is_zero) {
            self.0.pop();
        }
    }

    /// Makes room for so many terms, until the next [`Polynomial::trim`].
    fn lengthen(&mut self, length: usize) {
        if self.0.is_empty() {
            self.0 = zeros(length);
        } else if self.0.len() < length {
            self.0.resize_with(length, R::zero);
        }
    }

    /// The coefficients, the constant term first; none for zero.
    pub fn coefficients(&self) -> &[R] {
        &self.0
    }

    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The value at `x`.
    pub fn evaluate(&self, x: &R) -> R {
        self.0.iter().rev().fold(R::zero(), |value, c| value.times(x).plus(c))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(k, c)| c.times(&count(k))).collect())
    }

    pub(crate) fn into_coefficients(self) -> Vec<R> {
        self.0
    }

    /// The sum of polynomials times numbers.
    pub(crate) fn combination<'a>(terms: impl IntoIterator<Item = (&'a R, &'a Self)>) -> Self
    where
        R: 'a,
    {
        let mut sum = Self::zero();
        for (weight, polynomial) in terms.into_iter().filter(|term| !term.0.is_zero()) {
            sum.lengthen(polynomial.0.len());
            sum.0.iter_mut().zip(&polynomial.0).for_each(|(s, c)| s.add_product(weight, c));
        }
        Self::new(sum.0)
    }

    pub(crate) fn constant(value: R) -> Self {
        Self::new(vec![value])
    }

    pub(crate) fn monomial(exponent: usize) -> Self {
        Self::one().shifted(exponent)
    }

    pub(crate) fn from_integers(coefficients: &[i64]) -> Self {
        Self::new(coefficients.iter().map(|&c| R::from_i64(c)).collect())
    }

    /// The degree for use in formulas. That of zero is far below any other, and so drops out of a maximum.
    pub(crate) fn deg(&self) -> i64 {
        self.degree().map_or(i64::from(i32::MIN), |n| n as i64)
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    pub(crate) fn coefficient(&self, power: usize) -> R {
        self.0.get(power).cloned().unwrap_or_else(R::zero)
    }

    pub(crate) fn leading(&self) -> R {
        self.0.last().cloned().unwrap_or_else(R::zero)
    }

    pub(crate) fn map<S: Ring>(&self, image: impl FnMut(&R) -> S) -> Polynomial<S> {
        Polynomial::new(self.0.iter().map(image).collect())
    }

    pub(crate) fn scaled(&self, factor: &R) -> Self {
        self.map(|c| c.times(factor))
    }

    pub(crate) fn into_scaled(mut self, factor: &R) -> Self {
        self.0.iter_mut().for_each(|c| c.scale(factor));
        Self::new(self.0)
    }

    /// The product with a power of the variable.
    pub(crate) fn shifted(&self, exponent: usize) -> Self {
        Self::new(std::iter::repeat_n(R::zero(), exponent).chain(self.0.iter().cloned()).collect())
    }

    /// The terms up to the given degree.
    pub(crate) fn truncated(&self, degree: usize) -> Self {
        Self::new(self.0.iter().take(degree + 1).cloned().collect())
    }

    /// The terms of the product up to the given degree.
    pub(crate) fn times_truncated(&self, other: &Self, degree: usize) -> Self {
        let mut product = Self::zero();
        product.add_truncated(self, other, degree);
        product
    }

    /// Adds the terms of `a * b` up to the given degree.
    pub(crate) fn add_truncated(&mut self, a: &Self, b: &Self, degree: usize) {
        checkpoint();
        if a.is_zero() || b.is_zero() {
            return;
        }
        let length = (a.0.len() + b.0.len() - 1).min(degree.saturating_add(1));
        self.lengthen(length);
        for (i, x) in a.0.iter().enumerate().take(length).filter(|term| !term.1.is_zero()) {
            self.0[i..length].iter_mut().zip(&b.0).for_each(|(sum, y)| sum.add_product(x, y));
        }
        self.trim();
    }

    pub(crate) fn nth_derivative(&self, order: usize) -> Self {
        (0..order).fold(self.clone(), |p, _| p.derivative())
    }

    /// The polynomial with these Bernstein coefficients on [0, 1].
    pub(crate) fn from_bernstein(coefficients: impl Into<Vec<R>>) -> Self {
        // Its k-th coefficient is C(n, k) times the k-th forward difference.
        let mut differences = coefficients.into();
        for k in 1..differences.len() {
            combine_with_lower(&mut differences[k - 1..], R::decrease);
        }
        let degree = differences.len().saturating_sub(1);
        for (k, difference) in differences.iter_mut().enumerate().take(degree).skip(1) {
            difference.scale(&binomial(degree, k));
        }
        Self::new(differences)
    }

    /// The coefficients of `v^j (1 - v)^(degree - j)`: the Bernstein coefficients times the binomials.
    pub(crate) fn to_scaled_bernstein(&self, degree: usize) -> Vec<R> {
        assert!(self.deg() <= degree as i64, "the degree of the Bernstein basis is too low");
        let mut scaled: Vec<R> = Vec::with_capacity(degree + 1);
        for k in 0..=degree {
            scaled.push(self.coefficient(k));
            combine_with_lower(&mut scaled, R::increase);
        }
        scaled
    }

    fn update(&mut self, other: &Self, update: impl Fn(&mut R, &R)) {
        self.lengthen(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| update(own, other));
        self.trim();
    }
}

/// Updates each entry but the first by the old value of the one before it.
#[inline]
fn combine_with_lower<R>(entries: &mut [R], update: impl Fn(&mut R, &R)) {
    entries.iter_mut().rev().reduce(|upper, lower| {
        update(upper, lower);
        lower
    });
}

impl<F: Field> Polynomial<F> {
    /// Quotient and remainder.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        checkpoint();
        let (leading, lower) = divisor.0.split_last().expect("division by the zero polynomial");
        let mut remainder = self.0.clone();
        let mut quotient = Vec::with_capacity(remainder.len().saturating_sub(lower.len()));
        while let Some(top) = (remainder.len() > lower.len()).then(|| remainder.pop()).flatten() {
            let factor = top.over(leading);
            let (opposite, start) = (factor.negated(), remainder.len() - lower.len());
            remainder[start..].iter_mut().zip(lower).for_each(|(r, c)| r.add_product(&opposite, c));
            quotient.push(factor);
        }
        quotient.reverse();
        (Self::new(quotient), Self::new(remainder))
    }

    /// The monic greatest common divisor; zero if both are zero.
    pub fn gcd(&self, other: &Self) -> Self {
        F::polynomial_gcd(self, other)
    }

    pub(crate) fn rem(&self, divisor: &Self) -> Self {
        if self.deg() < divisor.deg() {
            return self.clone();
        }
        let (factor, [remainder]) = F::polynomial_remainders([self], divisor);
        if factor == F::one() { remainder } else { remainder.into_scaled(&factor) }
    }

    /// The quotient of a division that a theorem says is exact.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Self {
        F::polynomial_quotient(self, divisor)
    }

    pub(crate) fn divided(&self, divisor: &F) -> Self {
        self.map(|c| c.over(divisor))
    }

    pub(crate) fn monic(&self) -> Self {
        self.0.last().map_or_else(Self::zero, |leading| self.divided(leading))
    }

    /// The antiderivative that vanishes at 0.
    pub(crate) fn integral(&self) -> Self {
        let terms = self.0.iter().enumerate().map(|(k, c)| c.over(&count(k + 1)));
        Self::new(std::iter::once(F::zero()).chain(terms).collect())
    }

    pub(crate) fn to_bernstein(&self, degree: usize) -> Vec<F> {
        self.to_scaled_bernstein(degree).iter().zip(binomials(degree)).map(|(c, weight)| c.over(&weight)).collect()
    }
}

impl<R: Ring> Ring for Polynomial<R> {
    fn from_i64(value: i64) -> Self {
        if value == 0 { Self(Vec::new()) } else { Self::constant(R::from_i64(value)) }
    }
    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.increase(other);
        sum
    }
    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference.decrease(other);
        difference
    }
    fn times(&self, other: &Self) -> Self {
        self.times_truncated(other, usize::MAX)
    }
    fn negated(&self) -> Self {
        self.map(R::negated)
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add_truncated(a, b, usize::MAX);
    }
    fn increase(&mut self, other: &Self) {
        self.update(other, R::increase);
    }
    fn decrease(&mut self, other: &Self) {
        self.update(other, R::decrease);
    }
}

crate::algebra::number::operators!(impl[R: Ring] Polynomial<R>: Add add plus, Sub sub minus, Mul mul times);

impl<R: Ring> Neg for Polynomial<R> {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated()
    }
}

impl Polynomial {
    /// The polynomial as plain text in the given variable.
    pub(crate) fn in_variable(&self, variable: &str) -> String {
        self.written(variable, crate::algebra::number::Notation::Text)
    }

    pub(crate) fn written(&self, variable: &str, notation: crate::algebra::number::Notation) -> String {
        notation.sum(self.0.iter().enumerate().rev().map(|(k, c)| (c.clone(), vec![(variable, k)])))
    }
}

/// Prints in the variable `v`, the leading term first.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_variable("v"))
    }
}

/// The Bernstein coefficients of the same polynomial on the interval from `start` to `end`.
pub(crate) fn restrict_curve<R: Ring>(coefficients: &[R], start: &R, end: &R) -> Vec<R> {
    let step = |row: &[R], t: &R| {
        let rest = R::one().minus(t);
        row.windows(2).map(|pair| dot([&rest, t], pair)).collect::<Vec<R>>()
    };
    let chain = std::iter::successors(Some(coefficients.to_vec()), |row| (row.len() > 1).then(|| step(row, end)));
    chain.map(|row| (1..row.len()).fold(row, |row, _| step(&row, start)).remove(0)).collect()
}
