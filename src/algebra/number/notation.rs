//! Exact numbers and sums of monomials, spelled for people and for other systems.

use super::{Rational, Ring};
use crate::algebra::algebraic::Written;

/// Python can be set to refuse a decimal literal of over 640 digits, and by default refuses 4,300. It takes any in hex.
const PYTHON_BITS: u64 = 2_000;
/// Python's compiler recurses once for each `+` of a sum.
const PYTHON_TERMS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `7/5 v^2`
    Text,
    /// `7/5*v^2`, which this program reads.
    Infix,
    /// The same, with `Sqrt[5]` for `sqrt(5)`.
    Mathematica,
    /// `R(7, 5)*v**2`, where `R` is SymPy's `Rational`. A long sum needs its `Add`.
    Python,
    /// `\frac{7}{5} v^{2}`
    Latex,
}

impl Notation {
    pub fn number(self, value: &Rational) -> String {
        if !value.is_rational() {
            return Written::new(value, self).text;
        }
        let sign = if value.is_negative() { "-" } else { "" };
        match self {
            Self::Python if value.height() > PYTHON_BITS => {
                let [above, below] = [value.abs().numerator(), value.denominator().clone()];
                format!("R({sign}{:#x}, {:#x})", *above.long(), *below.long())
            }
            Self::Python if !value.is_integer() => format!("R({}, {})", value.numerator(), value.denominator()),
            Self::Latex if !value.is_integer() => {
                format!("{sign}\\frac{{{}}}{{{}}}", value.abs().numerator(), value.denominator())
            }
            _ => value.to_string(),
        }
    }

    /// A sum of terms, each a coefficient and its variables with their exponents.
    pub fn sum<'a>(self, terms: impl IntoIterator<Item = (Rational, Vec<(&'a str, usize)>)>) -> String {
        let terms: Vec<_> = terms.into_iter().filter(|(c, _)| !c.is_zero()).collect();
        if self == Self::Python && terms.len() > PYTHON_TERMS {
            return format!("Add({})", terms.into_iter().map(|term| self.sum([term])).collect::<Vec<_>>().join(", "));
        }
        let mut text = String::new();
        for (coefficient, powers) in terms {
            text += Self::sign(text.is_empty(), coefficient.is_negative());
            let mut factors: Vec<String> = powers.iter().filter(|p| p.1 > 0).map(|p| self.power(p.0, p.1)).collect();
            if factors.is_empty() || coefficient.abs() != Rational::one() {
                factors.insert(0, self.factor(&coefficient.abs()));
            }
            text += &factors.join(if matches!(self, Self::Text | Self::Latex) { " " } else { "*" });
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// What stands before a term of a sum.
    pub(in crate::algebra) fn sign(is_first: bool, is_negative: bool) -> &'static str {
        match (is_first, is_negative) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        }
    }

    /// A positive number, in brackets if it is a sum.
    pub fn factor(self, value: &Rational) -> String {
        match (!value.is_rational()).then(|| Written::new(value, self)) {
            Some(Written { text, is_sum: true }) => format!("({text})"),
            Some(Written { text, .. }) => text,
            None => self.number(value),
        }
    }

    pub(in crate::algebra) fn power(self, variable: &str, exponent: usize) -> String {
        match self {
            _ if exponent == 1 => variable.into(),
            Self::Text | Self::Infix | Self::Mathematica => format!("{variable}^{exponent}"),
            Self::Python => format!("{variable}**{exponent}"),
            Self::Latex => format!("{variable}^{{{exponent}}}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sum_is_flat_in_python() {
        let text = Notation::Python.sum((1..=5_000).map(|k| (Rational::from(-2), vec![("x", k)])));
        assert!(text.starts_with("Add(-2*x, -2*x**2, ") && text.ends_with("-2*x**5000)") && !text.contains(" - "));
    }
}
