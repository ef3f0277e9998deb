//! The grammar: sums of products of signed powers. `^` binds to the right and tighter than a sign.

use super::{Expression, Operator, Step, parse_number, plain_character};
use crate::error::{Error, Result, excerpt};
use crate::limits::{self, Limit};

pub(super) fn steps(text: &str, digits: Limit) -> Result<Vec<Step>> {
    let plain: String = text.chars().map(plain_character).collect();
    let mut parser = Parser { text: &plain, rest: &plain, steps: Vec::new(), depth: 0, digits };
    parser.sum()?;
    if parser.peek().is_some() {
        return Err(parser.unexpected("an operator"));
    }
    Ok(parser.steps)
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    steps: Vec<Step>,
    depth: usize,
    digits: Limit,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn unexpected(&mut self, expected: &str) -> Error {
        let next = self.peek();
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        let found = next.map_or("its end".into(), |c| format!("`{}` at character {column}", c.escape_debug()));
        let remedy = match next {
            Some(',') => "write decimals with a point, as in 0.5",
            Some(c) if c.is_alphanumeric() || c == '(' => {
                "write products with *, as in 2*d, and no space inside a number"
            }
            _ => "use numbers, names, + - * / ^ and brackets",
        };
        Error::new(format!("in `{}`, expected {expected} but found {found}", excerpt(self.text)), remedy)
    }

    fn chain(&mut self, operators: &[(&str, Operator)], operand: fn(&mut Self) -> Result<()>) -> Result<()> {
        operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(token, _)| self.eat(token)) {
            operand(self)?;
            self.steps.push(Step::Binary(operator));
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<()> {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<()> {
        self.chain(&[("*", Operator::Multiply), ("\\cdot", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    /// Every recursion passes through here, so this is where the depth is counted.
    fn signed(&mut self) -> Result<()> {
        limits::NESTING.check(self.depth)?;
        self.depth += 1;
        if self.eat("-") {
            self.signed()?;
            self.steps.push(Step::Negate);
        } else if self.eat("+") {
            self.signed()?;
        } else {
            self.primary()?;
            if self.eat("^") || self.eat("**") {
                self.signed()?;
                self.steps.push(Step::Binary(Operator::Power));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn primary(&mut self) -> Result<()> {
        if ["\\frac", "\\tfrac", "\\dfrac"].iter().any(|command| self.eat(command)) {
            self.latex_argument()?;
            self.latex_argument()?;
            self.steps.push(Step::Binary(Operator::Divide));
            return Ok(());
        }
        if self.eat("\\sqrt") {
            self.latex_argument()?;
            self.steps.push(Step::Call("sqrt".into(), 1));
            return Ok(());
        }
        if let Some((_, close)) = [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.eat(open)) {
            self.sum()?;
            return self.expect(close);
        }
        match self.peek() {
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some(c) if c.is_alphabetic() || c == '_' => self.name_or_call(),
            _ => Err(self.unexpected("a number, a name or a bracket")),
        }
    }

    /// A group in braces or, as in `\frac12`, one digit.
    fn latex_argument(&mut self) -> Result<()> {
        if let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) {
            self.rest = &self.rest[1..];
            self.steps.push(Step::Number(i64::from(digit).into()));
            return Ok(());
        }
        self.expect("{")?;
        self.sum()?;
        self.expect("}")
    }

    fn number(&mut self) -> Result<()> {
        let mut literal = self.take_while(|c| c.is_ascii_digit() || c == '.').to_string();
        // Mathematica writes 1.5*^-3 for 1.5e-3.
        if let Some(after) = ["e", "E", "*^"].iter().find_map(|mark| self.rest.strip_prefix(mark)) {
            let digits = after.strip_prefix(['+', '-']).unwrap_or(after);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                self.rest = digits;
                literal = format!(
                    "{literal}e{}{}",
                    &after[..after.len() - digits.len()],
                    self.take_while(|c| c.is_ascii_digit())
                );
            }
        }
        self.steps.push(Step::Number(parse_number(&literal, self.digits)?));
        Ok(())
    }

    /// The arguments of `root(`.
    fn root(&mut self) -> Result<()> {
        let (polynomial, near) = (self.argument(",")?, self.argument(")")?);
        self.steps.extend(Expression::root(&polynomial, &near)?.steps);
        Ok(())
    }

    fn argument(&mut self, end: &str) -> Result<Expression> {
        let start = self.steps.len();
        self.sum()?;
        self.expect(end)?;
        Ok(Expression { steps: self.steps.split_off(start), digits: 0 })
    }

    fn name_or_call(&mut self) -> Result<()> {
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_').to_string();
        if !self.eat("(") {
            self.steps.push(Step::Name(name));
            return Ok(());
        }
        if name == "root" {
            return self.root();
        }
        let mut arguments = 0;
        while arguments == 0 || self.eat(",") {
            self.sum()?;
            arguments += 1;
        }
        self.steps.push(Step::Call(name, arguments));
        self.expect(")")
    }
}
