//! The arithmetic of `Integer`s of which some are irrational. All must lie in one tower.

use std::hash::{Hash, Hasher};

use super::{Generator, NumberField};
use crate::algebra::{Integer, Rational, Ring, zeros};

/// A polynomial in a generator. It is not constant, and has a lower degree than the generator's minimal polynomial.
#[derive(Clone)]
pub(in crate::algebra) struct Element {
    pub(super) generator: &'static Generator,
    /// From the constant term up, in the field below the generator. The last is not zero.
    pub(super) coefficients: Vec<Integer>,
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.generator, other.generator) && self.coefficients == other.coefficients
    }
}

impl Eq for Element {}

impl Hash for Element {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
    }
}

impl Element {
    pub fn field(&self) -> NumberField {
        self.generator.into()
    }

    /// The length of the longest coordinate. That says little about the size of the number.
    pub fn bits(&self) -> u64 {
        self.coefficients.iter().map(Integer::bits).max().unwrap_or(0)
    }

    pub fn negate(&mut self) {
        self.coefficients.iter_mut().for_each(|c| *c = -std::mem::take(c));
    }

    /// The image under a map that is linear over Z, and takes only zero to zero.
    pub fn mapped(&self, image: impl Fn(&Integer) -> Integer) -> Integer {
        from_coefficients(self.generator, self.coefficients.iter().map(image).collect())
    }

    /// The greatest ordinary integer that divides this number and another.
    pub fn common_content(&self, other: &Integer) -> Integer {
        self.coefficients.iter().fold(other.clone(), |common, c| c.gcd(&common))
    }
}

/// The value of a polynomial in a generator, of a lower degree than its minimal polynomial.
pub(super) fn from_coefficients(generator: &'static Generator, coefficients: Vec<Integer>) -> Integer {
    canonical(Box::new(Element { generator, coefficients }))
}

fn canonical(mut element: Box<Element>) -> Integer {
    while element.coefficients.last().is_some_and(Integer::is_zero) {
        element.coefficients.pop();
    }
    match element.coefficients.len() {
        0 | 1 => element.coefficients.pop().unwrap_or_default(),
        _ => Integer::from_element(element),
    }
}

/// The coefficients of a number as a polynomial in a generator that is its own highest, or above that.
pub(super) fn coefficients<'a>(number: &'a Integer, generator: &Generator) -> &'a [Integer] {
    match number.element() {
        Some(element) if std::ptr::eq(element.generator, generator) => &element.coefficients,
        _ => std::slice::from_ref(number),
    }
}

/// Changes the coefficients of a number in place, which spares most allocations.
fn update(number: &mut Integer, generator: &'static Generator, length: usize, change: impl FnOnce(&mut Vec<Integer>)) {
    let mut element = match std::mem::take(number).into_element() {
        Ok(element) if std::ptr::eq(element.generator, generator) => element,
        lower => {
            let mut coefficients = Vec::with_capacity(length);
            coefficients.push(lower.map_or_else(|ordinary| ordinary, Integer::from_element));
            Box::new(Element { generator, coefficients })
        }
    };
    if element.coefficients.len() < length {
        element.coefficients.resize_with(length, Integer::zero);
    }
    change(&mut element.coefficients);
    *number = canonical(element);
}

fn highest_generator<const N: usize>(numbers: [&Integer; N]) -> &'static Generator {
    NumberField::of(numbers).top().expect("one of the numbers is irrational")
}

/// Adds or subtracts, as `join` does with coefficients.
pub fn join(number: &mut Integer, other: &Integer, join: fn(&mut Integer, &Integer)) {
    let generator = highest_generator([number, other]);
    let other = coefficients(other, generator);
    update(number, generator, other.len(), |own| own.iter_mut().zip(other).for_each(|(a, b)| join(a, b)));
}

pub fn add_product(sum: &mut Integer, a: &Integer, b: &Integer) {
    let generator = highest_generator([sum, a, b]);
    let (a, b, relation) = (coefficients(a, generator), coefficients(b, generator), &generator.relation);
    update(sum, generator, a.len() + b.len() - 1, |sum| {
        for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            sum[i..].iter_mut().zip(b).for_each(|(sum, y)| sum.add_product(x, y));
        }
        while let Some(top) = (sum.len() > relation.len()).then(|| sum.pop()).flatten() {
            let start = sum.len() - relation.len();
            sum[start..].iter_mut().zip(relation).for_each(|(sum, c)| sum.add_product(&top, c));
        }
    });
}

pub fn scale(number: &mut Integer, factor: &Integer) {
    match number.element() {
        Some(element) if !factor.is_irrational() => {
            update(number, element.generator, 0, |own| own.iter_mut().for_each(|c| c.scale(factor)));
        }
        _ => *number = number.times(factor),
    }
}

/// The quotient, if its coordinates are whole.
pub fn checked_quotient(number: &Integer, divisor: &Integer) -> Option<Integer> {
    let quotient = Rational::from_integers(number.clone(), divisor.clone());
    quotient.denominator().is_one().then(|| quotient.numerator())
}

impl NumberField {
    /// The ordinary integers by which a number of this field combines the [basis](NumberField::basis).
    pub fn coordinates(self, number: &Integer) -> Vec<Integer> {
        let mut coordinates = zeros(self.degree());
        self.visit_coordinates(number, |place, c| coordinates[place] = c.clone());
        coordinates
    }

    /// Those that are not zero, each with its place.
    pub fn visit_coordinates(self, number: &Integer, mut visit: impl FnMut(usize, &Integer)) {
        fn from(start: usize, number: &Integer, visit: &mut impl FnMut(usize, &Integer)) {
            match number.element() {
                Some(Element { generator, coefficients }) => {
                    let starts = (start..).step_by(generator.below.degree());
                    starts.zip(coefficients).for_each(|(start, c)| from(start, c, visit));
                }
                None if number.is_zero() => {}
                None => visit(start, number),
            }
        }
        assert!(self.contains(number.field()), "the number lies in the field");
        from(0, number, &mut visit);
    }

    /// The number with these coordinates.
    pub fn number(self, coordinates: &[Integer]) -> Integer {
        let Some(generator) = self.top() else { return coordinates[0].clone() };
        let parts = coordinates.chunks(generator.below.degree());
        from_coefficients(generator, parts.map(|part| generator.below.number(part)).collect())
    }

    /// The products of powers of the generators. The first is 1, and the lowest generator's exponent runs fastest.
    pub fn basis(self) -> Vec<Integer> {
        (0..self.degree()).map(|k| self.number(&crate::algebra::dense::unit(self.degree(), k))).collect()
    }
}
