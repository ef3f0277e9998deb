//! The irrational constants of an expression: square roots, cosines and sines, and roots of polynomials.

use std::cell::Cell;

use super::{Exact, ExactValue, Expression, Meaning, Operator};
use crate::algebra::{Integer, NearestRoot, NumberField, Polynomial, Rational, Ring};
use crate::error::{Error, Result, excerpt, unknown};
use crate::limits::{self, Limit};

impl Expression {
    /// Its exact value, which may be irrational. `pi` is the constant unless `lookup` knows that name.
    pub fn number<F: ExactValue>(&self, lookup: impl Fn(&str) -> Result<F>) -> Result<F> {
        self.evaluate(&WithConstants { exact: Exact(lookup), field: Cell::default(), digits: None })?.algebraic()
    }
}

impl Rational {
    /// Reads what we printed, whose numbers may be far longer than those of a case.
    pub(crate) fn parse_printed(text: &str, digits: Limit) -> Result<Self> {
        let exact = Exact(|name: &str| Err(unknown::<&str>("name", name, &[])));
        let meaning = WithConstants { exact, field: Cell::default(), digits: Some(digits) };
        Expression { steps: super::parse::steps(text, digits)?, digits: 0 }.evaluate(&meaning)?.algebraic()
    }
}

/// A value, or that value times pi.
struct Multiple<F> {
    factor: F,
    has_pi: bool,
}

impl<F: Ring> Multiple<F> {
    fn new(factor: F, has_pi: bool) -> Self {
        Self { has_pi: has_pi && !factor.is_zero(), factor }
    }

    fn algebraic(self) -> Result<F> {
        if self.has_pi { Err(misplaced_pi()) } else { Ok(self.factor) }
    }
}

fn misplaced_pi() -> Error {
    Error::new("pi is not algebraic", "use it only in a rational multiple inside cos or sin, as in cos(2*pi/7)")
}

struct WithConstants<Lookup> {
    exact: Exact<Lookup>,
    /// Of all values so far.
    field: Cell<NumberField>,
    /// A limit on the results of + - * /, in place of that of a case.
    digits: Option<Limit>,
}

impl<Lookup> WithConstants<Lookup> {
    fn adopted<F: ExactValue>(&self, value: F) -> Result<Multiple<F>> {
        let mut field = self.field.get();
        let factor = value.adopted(&mut field)?;
        self.field.set(field);
        Ok(Multiple { factor, has_pi: false })
    }
}

impl<F: ExactValue, Lookup: Fn(&str) -> Result<F>> Meaning for WithConstants<Lookup> {
    type Value = Multiple<F>;

    fn number(&self, value: &Rational) -> Result<Multiple<F>> {
        self.adopted(F::from_number(value)?)
    }

    fn name(&self, name: &str) -> Result<Multiple<F>> {
        match self.exact.name(name) {
            Err(_) if name == "pi" => Ok(Multiple { factor: F::one(), has_pi: true }),
            known => self.adopted(known?),
        }
    }

    fn negate(&self, value: Multiple<F>) -> Multiple<F> {
        Multiple { factor: value.factor.negated(), ..value }
    }

    fn binary(&self, operator: Operator, left: Multiple<F>, right: Multiple<F>) -> Result<Multiple<F>> {
        let has_zero = left.factor.is_zero() || right.factor.is_zero();
        let has_pi = match (operator, left.has_pi, right.has_pi) {
            (_, false, false) | (Operator::Divide, true, true) => false,
            (Operator::Add | Operator::Subtract, a, b) if a == b || has_zero => true,
            (Operator::Multiply, a, b) if a != b => true,
            (Operator::Divide, true, false) => true,
            _ => return Err(misplaced_pi()),
        };
        if operator == Operator::Power
            && let Some((base, exponent)) = left.factor.as_rational().zip(right.factor.as_rational())
            && exponent.is_rational()
            && !exponent.is_integer()
        {
            let root = self.number(&radical(&base, exponent.denominator())?)?;
            return self.binary(operator, root, self.number(&Rational::from_integer(exponent.numerator()))?);
        }
        let value = super::exact::operation(operator, &left.factor, &right.factor)?;
        match self.digits {
            Some(limit) if let Some(number) = value.as_rational() => limit.check(number.height() * 3 / 10)?,
            _ => value.check_size(1)?,
        }
        Ok(Multiple::new(value, has_pi))
    }

    fn call(&self, function: &str, arguments: Vec<Multiple<F>>) -> Result<Multiple<F>> {
        const FUNCTIONS: [&str; 5] = ["sqrt", "cos", "sin", "tan", "root"];
        if !FUNCTIONS.contains(&function) {
            let error = unknown("function", function, &FUNCTIONS);
            return Err(Error::new(error.cause(), format!("{}; write a product with *", error.remedy())));
        }
        let [Multiple { factor, has_pi }] = &arguments[..] else {
            let cause = format!("`{function}` is given {} arguments", arguments.len());
            return Err(Error::new(cause, "give it one, and write decimals with a point"));
        };
        let argument = factor.as_rational().ok_or_else(|| {
            let cause = format!("a free parameter stands inside `{function}(...)`");
            Error::new(cause, "write the coordinates as rational functions of the free parameters")
        })?;
        self.number(&apply(function, &argument, *has_pi)?)
    }

    fn root(&self, root: &NearestRoot) -> Result<Multiple<F>> {
        self.number(&root.value()?)
    }
}

/// The argument of a cosine, a sine or a tangent must be a multiple of pi, and that of a square root must not.
fn apply(function: &str, argument: &Rational, has_pi: bool) -> Result<Rational> {
    match function {
        "sqrt" if has_pi => Err(misplaced_pi()),
        "sqrt" => argument.square_root(),
        _ if !(argument.is_zero() || has_pi && argument.is_rational()) => Err(Error::new(
            format!("the angle in `{function}(...)` is not a rational multiple of pi"),
            format!("write it like {function}(2*pi/7), since exact numbers are algebraic"),
        )),
        "cos" => argument.cosine_of_half_turns(),
        "sin" => argument.sine_of_half_turns(),
        _ => super::exact::operation(
            Operator::Divide,
            &argument.sine_of_half_turns()?,
            &argument.cosine_of_half_turns()?,
        ),
    }
}

/// The positive root of this index.
fn radical(radicand: &Rational, index: &Integer) -> Result<Rational> {
    if radicand.is_negative() {
        let cause = format!("the negative number {} has an exponent that is not whole", excerpt(&radicand.to_string()));
        return Err(Error::new(cause, "put the sign before the power"));
    }
    let mut index = index.to_i64().unwrap_or(i64::MAX) as usize;
    limits::ROOT_DEGREE.check(index)?;
    let odd = index >> index.trailing_zeros();
    let mut root = match odd {
        1 => radicand.clone(),
        _ if radicand.is_rational() => {
            let polynomial = Polynomial::monomial(odd) - Polynomial::constant(radicand.clone());
            NearestRoot { polynomial, near: Rational::zero() }.value()?
        }
        _ => {
            let cause =
                format!("the irrational number {} stands under a root of odd index", excerpt(&radicand.to_string()));
            return Err(Error::new(cause, "give the result by its polynomial, as in root(x^6 - 2, 1.1)"));
        }
    };
    while index > odd {
        (root, index) = (root.square_root()?, index / 2);
    }
    Ok(root)
}

/// `root(polynomial, near)`.
pub(super) fn nearest_root(polynomial: &Expression, near: &Expression) -> Result<NearestRoot> {
    let variable = polynomial.names().next().unwrap_or_default();
    let polynomial = polynomial.evaluate(&InOneVariable(variable))?;
    if polynomial.is_constant() {
        return Err(Error::new("the polynomial of the root is constant", "write it like x^3 - x - 1"));
    }
    let near = near.evaluate(&InOneVariable(""))?.coefficient(0);
    Ok(NearestRoot { polynomial, near })
}

/// Rational polynomials in the variable of this name.
struct InOneVariable<'a>(&'a str);

fn no_polynomial(what: &str) -> Error {
    Error::new(
        format!("a root takes a polynomial in one variable with rational coefficients, and a decimal, but has {what}"),
        "write it like root(x^3 - x - 1, 1.3), or { root = \"x^3 - x - 1\", near = 1.3 }",
    )
}

impl Meaning for InOneVariable<'_> {
    type Value = Polynomial;

    fn number(&self, value: &Rational) -> Result<Polynomial> {
        Ok(Polynomial::constant(value.clone()))
    }

    fn name(&self, name: &str) -> Result<Polynomial> {
        if name == self.0 { Ok(Polynomial::monomial(1)) } else { Err(no_polynomial(&format!("`{}`", excerpt(name)))) }
    }

    fn negate(&self, value: Polynomial) -> Polynomial {
        -value
    }

    fn binary(&self, operator: Operator, left: Polynomial, right: Polynomial) -> Result<Polynomial> {
        let value = match operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide if right.deg() == 0 => left.divided(&right.leading()),
            Operator::Divide => return Err(no_polynomial("a division by zero or by the variable")),
            Operator::Power => {
                let whole = right.coefficient(0).to_i64().filter(|&n| n >= 0 && right.is_constant());
                let exponent = whole.ok_or_else(|| no_polynomial("an exponent that is negative or not whole"))?;
                limits::EXPONENT.check(exponent)?;
                check_size(&left, exponent as u64)?;
                left.power(exponent as usize)
            }
        };
        check_size(&value, 1).map(|()| value)
    }

    fn call(&self, function: &str, _: Vec<Polynomial>) -> Result<Polynomial> {
        Err(no_polynomial(&format!("`{}(...)`", excerpt(function))))
    }
}

fn check_size(polynomial: &Polynomial, exponent: u64) -> Result<()> {
    limits::ROOT_DEGREE.check(polynomial.degree().unwrap_or(0) as u64 * exponent)?;
    polynomial.coefficients().iter().try_for_each(|c| c.check_size(exponent))
}
