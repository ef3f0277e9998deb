//! The one expression language, for coordinates, dimension formulas and functions of x and y.
//!
//! An expression is stored in postfix order, so that neither evaluating nor dropping a long one recurses.

mod constant;
mod exact;
mod number;
mod parse;

pub(crate) use exact::{Exact, ExactValue};
pub(crate) use number::{parse_number, plain_character, significant_digits};

use crate::algebra::NearestRoot;
use crate::algebra::number::Rational;
use crate::error::{Error, Result, excerpt, unknown};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Number(Rational),
    Name(String),
    Negate,
    Binary(Operator),
    /// A function and its number of arguments.
    Call(String, usize),
    /// `root(x^3 - x - 1, 1.3)`, whose variable is no name of the expression.
    Root(Box<NearestRoot>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expression {
    steps: Vec<Step>,
    /// As [`significant_digits`] gives them for its text.
    pub digits: usize,
}

/// What the parts of an expression mean.
pub(crate) trait Meaning {
    type Value;
    fn number(&self, value: &Rational) -> Result<Self::Value>;
    fn name(&self, name: &str) -> Result<Self::Value>;
    fn negate(&self, value: Self::Value) -> Self::Value;
    fn binary(&self, operator: Operator, left: Self::Value, right: Self::Value) -> Result<Self::Value>;

    fn call(&self, function: &str, _arguments: Vec<Self::Value>) -> Result<Self::Value> {
        Err(Error::new(
            format!("`{}(...)` is not a rational expression", excerpt(function)),
            "use + - * / and whole powers; write a product with *",
        ))
    }

    fn root(&self, _root: &NearestRoot) -> Result<Self::Value> {
        Err(Error::new("`root(...)` cannot stand here", "it is for coordinates, weights and their parameters"))
    }
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        limits::EXPRESSION_LENGTH.check(text.len())?;
        parse::steps(text, limits::DIGITS).map(|steps| Self { steps, digits: significant_digits(text) })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| match step {
            Step::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Whether it is this name and nothing else.
    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.steps[..], [Step::Name(only)] if only == name)
    }

    /// Each function that is called, with its number of arguments.
    pub fn calls(&self) -> impl Iterator<Item = (&str, usize)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Call(name, arguments) => Some((name.as_str(), *arguments)),
            _ => None,
        })
    }

    pub fn evaluate<M: Meaning>(&self, meaning: &M) -> Result<M::Value> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<M::Value>| stack.pop().expect("the parser balances operators and operands");
        for step in &self.steps {
            let value = match step {
                Step::Number(value) => meaning.number(value)?,
                Step::Name(name) => meaning.name(name)?,
                Step::Negate => meaning.negate(pop(&mut stack)),
                Step::Binary(operator) => {
                    let right = pop(&mut stack);
                    meaning.binary(*operator, pop(&mut stack), right)?
                }
                Step::Call(function, arguments) => meaning.call(function, stack.split_off(stack.len() - arguments))?,
                Step::Root(root) => meaning.root(root)?,
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }
}

impl Expression {
    /// The real root of a polynomial in one variable that is nearest to a number.
    pub fn root(polynomial: &Self, near: &Self) -> Result<Self> {
        Ok(Self { steps: vec![Step::Root(Box::new(constant::nearest_root(polynomial, near)?))], digits: 0 })
    }
}

impl From<Rational> for Expression {
    fn from(value: Rational) -> Self {
        Self { steps: vec![Step::Number(value)], digits: 0 }
    }
}

impl std::str::FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Expression::parse(text)?.number(|name: &str| Err(unknown::<&str>("name", name, &[])))
    }
}
