//! Rational functions of the free parameters, in lowest terms.

use super::Multivariate;
use crate::algebra::NumberField;
use crate::algebra::expression::ExactValue;
use crate::algebra::number::{Field, Integer, Rational, Ring};
use crate::error::{Error, Result, excerpt};
use crate::limits;

/// The first coefficient of the denominator is positive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fraction {
    pub numerator: Multivariate,
    pub denominator: Multivariate,
}

impl Fraction {
    fn new(numerator: Multivariate, denominator: Multivariate) -> Self {
        let common = numerator.gcd(&denominator);
        let common =
            if denominator.coefficients().next().is_some_and(Integer::is_negative) { common.negated() } else { common };
        Self { numerator: numerator.exact_quotient(&common), denominator: denominator.exact_quotient(&common) }
    }

    pub fn variable(number: usize) -> Self {
        Self { numerator: Multivariate::variable(number), denominator: Multivariate::one() }
    }
}

impl Ring for Fraction {
    fn from_i64(value: i64) -> Self {
        Self::from_rational(&value.into())
    }
    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
    fn plus(&self, other: &Self) -> Self {
        Self::new(
            self.numerator.times(&other.denominator).plus(&other.numerator.times(&self.denominator)),
            self.denominator.times(&other.denominator),
        )
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&Self { numerator: other.numerator.negated(), denominator: other.denominator.clone() })
    }
    fn times(&self, other: &Self) -> Self {
        Self::new(self.numerator.times(&other.numerator), self.denominator.times(&other.denominator))
    }
}

impl Field for Fraction {
    fn from_rational(value: &Rational) -> Self {
        Self {
            numerator: Multivariate::constant(value.numerator()),
            denominator: Multivariate::constant(value.denominator().clone()),
        }
    }
    fn over(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by the zero function");
        Self::new(self.numerator.times(&divisor.denominator), self.denominator.times(&divisor.numerator))
    }
}

impl ExactValue for Fraction {
    fn from_number(value: &Rational) -> Result<Self> {
        match value.is_rational() {
            true => Ok(Self::from_rational(value)),
            false => Err(Error::new(
                format!(
                    "{} is irrational, and `loci` and `sweep` take rational numbers only",
                    excerpt(&value.to_string())
                ),
                "move the mesh by an affine map to rational coordinates, or try single values with `isoglue dim --set`",
            )),
        }
    }

    fn adopted(self, _: &mut NumberField) -> Result<Self> {
        Ok(self)
    }

    fn as_rational(&self) -> Option<Rational> {
        let constant = |p: &Multivariate| p.is_constant().then(|| p.evaluate(&[], Integer::clone));
        Some(Rational::from_integers(constant(&self.numerator)?, constant(&self.denominator)?))
    }

    fn check_size(&self, exponent: u64) -> Result<()> {
        [&self.numerator, &self.denominator].into_iter().try_for_each(|part| {
            let limit = if part.variables().count() > 1 { limits::FAMILY_DEGREE } else { limits::SWEEP_DEGREE };
            limit.check(part.total_degree() as u64 * exponent)?;
            part.coefficients().try_for_each(|c| Rational::from_integer(c.clone()).check_size(exponent))
        })
    }
}
