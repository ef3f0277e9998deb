//! A function of x and y that the user types, with its derivatives.

use super::Taylor;
use crate::algebra::Rational;
use crate::algebra::expression::{Expression, Meaning, Operator};
use crate::error::{Error, Result, excerpt, unknown};
use crate::space::Jet;

/// A step of a program in postfix order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Op {
    Constant(f64),
    Variable(usize),
    Add,
    Multiply,
    Scale(f64),
    Power(f64),
    Sin,
    Cos,
    Exp,
    Log,
}

/// A function of `x` and `y`, written with `+ - * / ^`, `sin`, `cos`, `exp`, `log`, `sqrt` and `pi`.
#[derive(Clone, Debug)]
pub struct Function {
    text: String,
    pub(super) program: Vec<Op>,
}

struct Compiler;

impl Compiler {
    /// Appends a step with one operand. Constants are folded, so that an exponent is known to be one.
    fn apply(mut program: Vec<Op>, op: Op) -> Vec<Op> {
        program.push(op);
        if let [Op::Constant(_), _] = program[..] {
            vec![Op::Constant(run::<1>(&program, [0.0; 2]).0[0])]
        } else {
            program
        }
    }

    fn product(left: Vec<Op>, right: Vec<Op>) -> Vec<Op> {
        match (&left[..], &right[..]) {
            (&[Op::Constant(factor)], _) => Self::apply(right, Op::Scale(factor)),
            (_, &[Op::Constant(factor)]) => Self::apply(left, Op::Scale(factor)),
            _ => [left, right, vec![Op::Multiply]].concat(),
        }
    }
}

impl Meaning for Compiler {
    type Value = Vec<Op>;

    fn number(&self, value: &Rational) -> Result<Vec<Op>> {
        Ok(vec![Op::Constant(value.to_f64())])
    }

    fn name(&self, name: &str) -> Result<Vec<Op>> {
        match name {
            "x" => Ok(vec![Op::Variable(0)]),
            "y" => Ok(vec![Op::Variable(1)]),
            "pi" | "Pi" | "π" => Ok(vec![Op::Constant(std::f64::consts::PI)]),
            _ => Err(unknown("name", name, &["x", "y", "pi"])),
        }
    }

    fn negate(&self, value: Vec<Op>) -> Vec<Op> {
        Self::apply(value, Op::Scale(-1.0))
    }

    fn binary(&self, operator: Operator, left: Vec<Op>, right: Vec<Op>) -> Result<Vec<Op>> {
        Ok(match (operator, &left[..], &right[..]) {
            (Operator::Add, [Op::Constant(a)], [Op::Constant(b)]) => vec![Op::Constant(a + b)],
            (Operator::Add, ..) => [left, right, vec![Op::Add]].concat(),
            (Operator::Subtract, ..) => self.binary(Operator::Add, left, self.negate(right))?,
            (Operator::Multiply, ..) => Self::product(left, right),
            (Operator::Divide, [Op::Constant(a)], [Op::Constant(b)]) => vec![Op::Constant(a / b)],
            (Operator::Divide, ..) => Self::product(left, Self::apply(right, Op::Power(-1.0))),
            (Operator::Power, _, &[Op::Constant(exponent)]) => Self::apply(left, Op::Power(exponent)),
            (Operator::Power, ..) => Self::apply(Self::product(Self::apply(left, Op::Log), right), Op::Exp),
        })
    }

    fn call(&self, function: &str, mut arguments: Vec<Vec<Op>>) -> Result<Vec<Op>> {
        const KNOWN: [(&str, Op); 5] =
            [("sin", Op::Sin), ("cos", Op::Cos), ("exp", Op::Exp), ("log", Op::Log), ("sqrt", Op::Power(0.5))];
        let (_, op) = KNOWN
            .into_iter()
            .find(|known| known.0 == function)
            .ok_or_else(|| unknown("function", function, &KNOWN.map(|known| known.0)))?;
        match arguments.len() {
            1 => Ok(Self::apply(arguments.remove(0), op)),
            count => Err(Error::new(
                format!("`{function}` is given {count} arguments"),
                "give it one, with a point for decimals",
            )),
        }
    }
}

fn run<const LEN: usize>(program: &[Op], point: [f64; 2]) -> Taylor<LEN> {
    // The top of the stack is kept apart, so that most steps touch no memory.
    let (mut top, mut stack) = (Taylor::constant(0.0), Vec::with_capacity(4));
    for &op in program {
        let x = top.0[0];
        top = match op {
            Op::Constant(_) | Op::Variable(_) => {
                stack.push(top);
                if let Op::Variable(axis) = op {
                    Taylor::variable(axis, point[axis])
                } else {
                    Taylor::constant(if let Op::Constant(c) = op { c } else { 0.0 })
                }
            }
            Op::Add => stack.pop().map_or(top, |below| below + top),
            Op::Multiply => stack.pop().map_or(top, |below| below * top),
            Op::Scale(factor) => top.scaled(factor),
            Op::Power(exponent) if exponent.fract() == 0.0 && (0.0..=1e6).contains(&exponent) => {
                top.whole_power(exponent as usize)
            }
            Op::Power(exponent) => top.power(exponent),
            Op::Sin | Op::Cos => {
                let (sin, cos) = x.sin_cos();
                let (value, slope) = if op == Op::Sin { (sin, cos) } else { (cos, -sin) };
                top.compose([value, slope, -value / 2.0, -slope / 6.0, value / 24.0])
            }
            Op::Exp => top.compose([1.0, 1.0, 2.0, 6.0, 24.0].map(|factorial| x.exp() / factorial)),
            Op::Log => top.compose([x.ln(), 1.0 / x, -0.5 / x.powi(2), 1.0 / (3.0 * x.powi(3)), -0.25 / x.powi(4)]),
        };
    }
    top
}

impl Function {
    /// Reads an expression such as `4*cos(2*x/3)*sin(2*y/3)`.
    ///
    /// # Errors
    /// If it is malformed or uses an unknown name.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self { text: text.into(), program: Expression::parse(text)?.evaluate(&Compiler)? })
    }

    /// The value, gradient and Hessian at a point.
    ///
    /// # Errors
    /// If one of them is not finite there.
    pub fn jet(&self, point: [f64; 2]) -> Result<Jet<f64>> {
        self.expand::<6>(point).map(|series| series.jet())
    }

    pub(crate) fn value(&self, point: [f64; 2]) -> Result<f64> {
        self.expand::<1>(point).map(|series| series.0[0])
    }

    pub(crate) fn expand<const LEN: usize>(&self, point: [f64; 2]) -> Result<Taylor<LEN>> {
        let series = run::<LEN>(&self.program, point);
        if series.is_finite() {
            return Ok(series);
        }
        Err(self.not_finite(
            if series.0[0].is_finite() { "has a derivative that is not finite at" } else { "is not finite at" },
            point,
        ))
    }

    pub(super) fn not_finite(&self, how: &str, [x, y]: [f64; 2]) -> Error {
        let cause = format!("the function `{}` {how} ({}, {})", excerpt(&self.text), x as f32, y as f32);
        Error::new(cause, "choose a function that is smooth on the whole closed domain")
    }
}
