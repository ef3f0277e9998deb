//! Expressions evaluated in a field, with every intermediate value held to the limits.

use super::{Meaning, Operator};
use crate::algebra::NumberField;
use crate::algebra::number::{Field, Rational, Ring};
use crate::error::{Error, Result};
use crate::limits;

/// A field whose elements can say that they have grown too large.
pub(crate) trait ExactValue: Field {
    /// Refuses an irrational number, if the field has none.
    fn from_number(value: &Rational) -> Result<Self>;

    /// The same value in a tower of number fields, which grows if it must.
    fn adopted(self, field: &mut NumberField) -> Result<Self>;

    /// The number, if it is constant.
    fn as_rational(&self) -> Option<Rational>;

    /// Refuses the value if its power with this exponent would be beyond the limits.
    fn check_size(&self, exponent: u64) -> Result<()>;
}

impl ExactValue for Rational {
    fn from_number(value: &Rational) -> Result<Self> {
        Ok(value.clone())
    }

    fn adopted(self, field: &mut NumberField) -> Result<Self> {
        if self.is_rational() { Ok(self) } else { field.adopt(&self) }
    }

    fn as_rational(&self) -> Option<Rational> {
        Some(self.clone())
    }

    fn check_size(&self, exponent: u64) -> Result<()> {
        // A bit is at least 0.3 decimal digits.
        limits::DIGITS.check((self.height() - u64::from(self.is_rational())) * exponent * 3 / 10)
    }
}

/// Rational arithmetic, with names looked up by a function.
pub(crate) struct Exact<Lookup>(pub Lookup);

impl<F: ExactValue, Lookup: Fn(&str) -> Result<F>> Meaning for Exact<Lookup> {
    type Value = F;

    fn number(&self, value: &Rational) -> Result<F> {
        F::from_number(value)
    }

    fn name(&self, name: &str) -> Result<F> {
        self.0(name)
    }

    fn negate(&self, value: F) -> F {
        value.negated()
    }

    fn binary(&self, operator: Operator, left: F, right: F) -> Result<F> {
        let value = operation(operator, &left, &right)?;
        value.check_size(1)?;
        Ok(value)
    }
}

pub(super) fn operation<F: ExactValue>(operator: Operator, left: &F, right: &F) -> Result<F> {
    match operator {
        Operator::Add => Ok(left.plus(right)),
        Operator::Subtract => Ok(left.minus(right)),
        Operator::Multiply => Ok(left.times(right)),
        Operator::Divide => quotient(left, right),
        Operator::Power => power(left, right),
    }
}

fn quotient<F: Field>(left: &F, right: &F) -> Result<F> {
    if right.is_zero() { Err(division_by_zero()) } else { Ok(left.over(right)) }
}

fn power<F: ExactValue>(base: &F, exponent: &F) -> Result<F> {
    let whole = exponent.as_rational().filter(Rational::is_integer);
    let exponent = whole.ok_or_else(|| {
        Error::new(
            "an exponent is not a whole number",
            "use whole powers; only a constant in a coordinate may have a fraction as its exponent",
        )
    })?;
    let size = match base.as_rational().is_some_and(|base| base.is_zero() || base.abs() == Rational::one()) {
        // These powers do not grow, so only the parity counts.
        true if !exponent.is_zero() => 1 + u64::from((&exponent / Rational::from(2)).is_integer()),
        _ => exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs),
    };
    limits::EXPONENT.check(size)?;
    base.check_size(size)?;
    let value = base.power(size as usize);
    if exponent.is_negative() { quotient(&F::one(), &value) } else { Ok(value) }
}

pub(super) fn division_by_zero() -> Error {
    Error::new("division by zero", "change the denominator, or the parameters in it")
}
