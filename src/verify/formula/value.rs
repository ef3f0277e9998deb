//! The functions of a formula, at one degree.

use crate::algebra::expression::{Exact, ExactValue, Meaning, Operator};
use crate::algebra::{Rational, Ring};
use crate::error::{Error, Result, unknown};
use crate::limits;

const FUNCTIONS: [&str; 5] = ["min", "max", "binom", "floor", "abs"];

pub(super) fn check_call(name: &str, arguments: usize) -> Result<()> {
    let expected = match name {
        "min" | "max" => arguments,
        "binom" => 2,
        "floor" | "abs" => 1,
        _ => return Err(unknown("function", name, &FUNCTIONS)),
    };
    if arguments == expected {
        return Ok(());
    }
    Err(Error::new(format!("`{name}` is given {arguments} arguments"), format!("give it {expected}")))
}

pub(super) struct WithFunctions<M>(pub M);

impl<M: Meaning<Value = Rational>> Meaning for WithFunctions<M> {
    type Value = Rational;

    fn number(&self, value: &Rational) -> Result<Rational> {
        self.0.number(value)
    }
    fn name(&self, name: &str) -> Result<Rational> {
        self.0.name(name)
    }
    fn negate(&self, value: Rational) -> Rational {
        -value
    }
    fn binary(&self, operator: Operator, left: Rational, right: Rational) -> Result<Rational> {
        self.0.binary(operator, left, right)
    }

    fn call(&self, function: &str, arguments: Vec<Rational>) -> Result<Rational> {
        match (function, &arguments[..]) {
            ("min", _) => Ok(arguments.into_iter().min().unwrap_or_default()),
            ("max", _) => Ok(arguments.into_iter().max().unwrap_or_default()),
            ("floor", [x]) => Ok(x.floor()),
            ("abs", [x]) => Ok(x.abs()),
            ("binom", [n, k]) => binomial(n, k),
            _ => self.0.call(function, arguments),
        }
    }
}

pub(super) fn operation(operator: Operator, left: Rational, right: Rational) -> Result<Rational> {
    Exact(|name: &str| Err(unknown::<&str>("name", name, &[]))).binary(operator, left, right)
}

/// As in dimension formulas, it is zero unless 0 <= k <= n.
pub(super) fn binomial(n: &Rational, k: &Rational) -> Result<Rational> {
    if !n.is_integer() || !k.is_integer() {
        return Err(Error::new("binom is given a number that is not an integer", "give it whole numbers"));
    }
    if k.is_negative() || k > n {
        return Ok(Rational::zero());
    }
    let factors = (n - k).min(k.clone()).to_i64().unwrap_or(i64::MAX);
    limits::EXPONENT.check(factors)?;
    (0..factors).try_fold(Rational::one(), |product, j| {
        let next = product * (n - Rational::from(j)) / Rational::from(j + 1);
        next.check_size(1).map(|()| next)
    })
}
