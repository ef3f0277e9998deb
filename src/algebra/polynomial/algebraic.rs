//! The field Q(t)/(p) of an irreducible polynomial p: exact arithmetic at a root of p.

use std::sync::Arc;

use super::Polynomial;
use crate::algebra::number::{Field, Rational, Ring};

/// A residue modulo the minimal polynomial. A rational number needs none, and takes that of its partner.
#[derive(Clone, Debug)]
pub(crate) struct Algebraic {
    residue: Polynomial,
    minimal: Option<Arc<Polynomial>>,
}

impl Algebraic {
    /// The value of `polynomial` at a root of the irreducible `minimal`.
    pub fn new(polynomial: &Polynomial, minimal: &Arc<Polynomial>) -> Self {
        Self { residue: polynomial.rem(minimal), minimal: Some(minimal.clone()) }
    }

    fn with(&self, other: &Self, value: Polynomial) -> Self {
        match self.minimal.as_ref().or(other.minimal.as_ref()) {
            Some(minimal) => Self::new(&value, minimal),
            None => Self { residue: value, minimal: None },
        }
    }

    fn reciprocal(&self) -> Polynomial {
        // Euclid's algorithm, keeping the multiple of the residue that each remainder is.
        let mut before = (self.minimal.as_deref().cloned().unwrap_or_else(Polynomial::zero), Polynomial::zero());
        let mut last = (self.residue.clone(), Polynomial::one());
        while !last.0.is_constant() {
            let (quotient, remainder) = before.0.div_rem(&last.0);
            let scale = remainder.leading();
            let next = (remainder.divided(&scale), (&before.1 - quotient * &last.1).divided(&scale));
            before = std::mem::replace(&mut last, next);
        }
        last.1.divided(&last.0.leading())
    }
}

impl PartialEq for Algebraic {
    fn eq(&self, other: &Self) -> bool {
        self.residue == other.residue
    }
}

impl Ring for Algebraic {
    fn from_i64(value: i64) -> Self {
        Self::from_rational(&value.into())
    }
    fn is_zero(&self) -> bool {
        self.residue.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        self.with(other, &self.residue + &other.residue)
    }
    fn minus(&self, other: &Self) -> Self {
        self.with(other, &self.residue - &other.residue)
    }
    fn times(&self, other: &Self) -> Self {
        self.with(other, &self.residue * &other.residue)
    }
}

impl Field for Algebraic {
    fn from_rational(value: &Rational) -> Self {
        Self { residue: Polynomial::constant(value.clone()), minimal: None }
    }
    fn over(&self, divisor: &Self) -> Self {
        self.with(divisor, &self.residue * divisor.reciprocal())
    }
}
