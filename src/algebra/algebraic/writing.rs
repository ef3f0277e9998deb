//! Irrational numbers as people write them, such as `(1 + sqrt(5))/2`, in each notation.

use super::{Definition, Generator, NearestRoot};
use crate::algebra::{Integer, Notation, Rational, Ring, clear_denominators};

/// A rational multiple of a product of roots, cosines and sines.
#[derive(Clone)]
struct Term {
    coefficient: Rational,
    /// The square roots of ordinary integers are joined in one.
    radicand: Integer,
    factors: Vec<String>,
}

/// The text of a number.
pub(in crate::algebra) struct Written {
    pub text: String,
    /// Whether it needs brackets as a factor, or after a minus sign.
    pub is_sum: bool,
}

impl Term {
    fn times_power(mut self, generator: &Generator, exponent: usize, notation: Notation) -> Self {
        let (name, factor) = match &generator.definition {
            _ if exponent == 0 => return self,
            Definition::SquareRoot(radicand) if !radicand.is_irrational() => {
                let common = self.radicand.gcd(radicand);
                self.radicand = (self.radicand * radicand).exact_quotient(&common.power(2));
                self.coefficient = self.coefficient * Rational::from_integer(common);
                return self;
            }
            Definition::SquareRoot(radicand) => (square_root(radicand, notation), 1),
            Definition::Cosine(order) => (trigonometric("cos", *order, notation), 2),
            Definition::Sine(order) => (trigonometric("sin", *order, notation), 2),
            Definition::Root(root) => (nearest_root(root, notation), 1),
        };
        let scale = Rational::from_integer(&generator.scale * Integer::from(factor));
        self.coefficient = self.coefficient * scale.power(exponent);
        self.factors.insert(0, notation.power(&name, exponent));
        self
    }

    /// Appends the terms of this one times a number.
    fn expand(mut self, number: &Integer, notation: Notation, terms: &mut Vec<Self>) {
        let Some(element) = number.element() else {
            self.coefficient = self.coefficient * Rational::from_integer(number.clone());
            return terms.push(self);
        };
        for (exponent, c) in element.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            self.clone().times_power(element.generator, exponent, notation).expand(c, notation, terms);
        }
    }

    /// With a positive whole number in place of its coefficient.
    fn text(&self, size: Integer, notation: Notation) -> String {
        let root = (!self.radicand.is_one()).then(|| square_root(&self.radicand, notation));
        let mut factors: Vec<String> = root.into_iter().chain(self.factors.iter().cloned()).collect();
        if factors.is_empty() || !size.is_one() {
            factors.insert(0, notation.number(&Rational::from_integer(size)));
        }
        factors.join(if notation == Notation::Latex { " " } else { "*" })
    }
}

impl Written {
    pub fn new(number: &Rational, notation: Notation) -> Self {
        let coefficient = Rational::from_integers(Integer::one(), number.denominator().clone());
        let mut terms = Vec::new();
        Term { coefficient, radicand: Integer::one(), factors: Vec::new() }.expand(
            number.above(),
            notation,
            &mut terms,
        );
        // A sum begins without a sign if it can: `sqrt(5) - 1`.
        if let Some(first) = terms.iter().position(|term| term.coefficient.is_positive()) {
            terms[..=first].rotate_right(1);
        }
        let (numerators, denominator) = clear_denominators(terms.iter().map(|term| &term.coefficient));
        // A sign that all terms have stands before the fraction.
        let is_negated = !denominator.is_one() && numerators.iter().all(Integer::is_negative);
        let mut sum = String::new();
        for (term, numerator) in terms.iter().zip(&numerators) {
            sum += Notation::sign(sum.is_empty(), numerator.is_negative() != is_negated);
            sum += &term.text(numerator.abs(), notation);
        }
        if denominator.is_one() {
            return Self { text: sum, is_sum: terms.len() > 1 };
        }
        let (sign, below) = (Notation::sign(true, is_negated), notation.number(&Rational::from_integer(denominator)));
        let text = match notation {
            Notation::Latex => format!("{sign}\\frac{{{sum}}}{{{below}}}"),
            _ if terms.len() > 1 => format!("{sign}({sum})/{below}"),
            _ => format!("{sign}{sum}/{below}"),
        };
        Self { text, is_sum: false }
    }
}

fn square_root(radicand: &Integer, notation: Notation) -> String {
    let inner = notation.number(&Rational::from_integer(radicand.clone()));
    match notation {
        Notation::Latex => format!("\\sqrt{{{inner}}}"),
        Notation::Mathematica => format!("Sqrt[{inner}]"),
        _ => format!("sqrt({inner})"),
    }
}

/// The function at `2 pi / order`.
fn trigonometric(function: &str, order: u64, notation: Notation) -> String {
    let (is_doubled, below) = if order.is_multiple_of(2) { (false, order / 2) } else { (true, order) };
    let twice = |text: &'static str| if is_doubled { text } else { "" };
    match notation {
        Notation::Latex => format!("\\{function}({}\\pi/{below})", twice("2")),
        Notation::Mathematica => {
            format!("{}{}[{}Pi/{below}]", function[..1].to_uppercase(), &function[1..], twice("2*"))
        }
        _ => format!("{function}({}pi/{below})", twice("2*")),
    }
}

/// SymPy counts the real roots upwards from 0, and Mathematica from 1.
fn nearest_root(root: &NearestRoot, notation: Notation) -> String {
    let polynomial = |variable: &str, notation: Notation| root.polynomial.written(variable, notation);
    match notation {
        Notation::Python => format!("CRootOf({}, {})", polynomial("Symbol(\"x\")", notation), root.index()),
        Notation::Mathematica => format!("Root[{} &, {}]", polynomial("#", notation), root.index() + 1),
        Notation::Latex => format!("\\operatorname{{root}}({}, {})", polynomial("x", notation), decimal(&root.near)),
        Notation::Text | Notation::Infix => {
            format!("root({}, {})", polynomial("x", Notation::Infix), decimal(&root.near))
        }
    }
}

/// A fraction whose denominator divides a power of ten.
fn decimal(value: &Rational) -> String {
    let scaled = |places: usize| value.abs() * Rational::power_of_ten(places as i64);
    let places = (1..).find(|&places| scaled(places).is_integer()).expect("the search has no end");
    let digits = format!("{:0>width$}", scaled(places).to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    format!("{}{whole}.{fraction}", Notation::sign(true, value.is_negative()))
}
