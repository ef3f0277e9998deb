//! What `Rational` does differently for irrational numbers.

use super::{NumberField, Patience, element, real};
use crate::algebra::{Integer, Polynomial, Rational, Ring};

/// Two numbers in one tower.
#[cold]
pub fn in_one_field(a: &Rational, b: &Rational) -> [Rational; 2] {
    let mut field = a.field();
    let adopted = field.adopt_with(b, Patience::Endless).expect("only a limit refuses a number");
    [a.clone(), adopted]
}

/// Whether neither tower contains the other.
#[inline(never)]
pub fn are_foreign(a: &Rational, b: &Rational) -> bool {
    let [a, b] = [a, b].map(Rational::field);
    !a.contains(b) && !b.contains(a)
}

/// What equal numbers share in whichever towers they lie: their binary digits up to a fixed place.
#[inline(never)]
pub fn fingerprint(number: &Rational) -> Integer {
    const PLACES: u64 = 32;
    real::floor(&(number.above() << PLACES), number.denominator())
}

/// For numbers of foreign towers.
#[cold]
pub fn are_equal(a: &Rational, b: &Rational) -> bool {
    fingerprint(a) == fingerprint(b) && a.minus(b).is_zero()
}

/// The product of two irrational numbers. It may cancel although neither factor does, as in `sqrt(2) sqrt(2)/2`.
#[inline(never)]
pub fn product(a: &Rational, b: &Rational) -> Rational {
    if are_foreign(a, b) {
        let [a, b] = in_one_field(a, b);
        return a * b;
    }
    Rational::from_integers(a.above() * b.above(), a.denominator() * b.denominator())
}

/// One over a nonzero number.
#[inline(never)]
pub fn reciprocal(number: &Integer) -> Rational {
    let Some(own) = number.element() else { return Rational::from_integers(Integer::one(), number.clone()) };
    let generator = own.generator;
    if let ([a, b], [_, trace]) = (&own.coefficients[..], &generator.relation[..]) {
        // The product with the conjugate lies in the field below.
        let conjugate = element::from_coefficients(generator, vec![a + b * trace, -b]);
        return reciprocal(&(number * &conjugate)) * Rational::from_integer(conjugate);
    }
    let residue = Polynomial::new(own.coefficients.clone()).to_rational();
    inverse_modulo(residue, generator.minimal_polynomial().to_rational())
        .evaluate(&Rational::from_integer(generator.value()))
}

/// A remainder of Euclid's algorithm, and the factor that takes the residue to it.
struct Remainder {
    value: Polynomial,
    factor: Polynomial,
}

fn inverse_modulo(residue: Polynomial, irreducible: Polynomial) -> Polynomial {
    let mut before = Remainder { value: irreducible, factor: Polynomial::zero() };
    let mut last = Remainder { value: residue, factor: Polynomial::one() };
    loop {
        // Monic remainders keep the numbers short.
        let scale = Rational::one() / last.value.leading();
        last = Remainder { value: last.value.scaled(&scale), factor: last.factor.scaled(&scale) };
        if last.value.is_constant() {
            return last.factor;
        }
        let (quotient, value) = before.value.div_rem(&last.value);
        let factor = &before.factor - quotient * &last.factor;
        before = std::mem::replace(&mut last, Remainder { value, factor });
    }
}

/// Rational ends of an interval inside one whose ends differ.
#[cold]
pub fn rational_interval(low: &Rational, high: &Rational) -> [Rational; 2] {
    // Only a fraction within this share of the width from an end is lost.
    const PLACES: u64 = 64;
    let scale =
        Rational::from_integer(&(Rational::one() / (high - low) + Rational::one()).floor().numerator() << PLACES);
    let round_down = |end: &Rational| if end.is_rational() { end.clone() } else { (end * &scale).floor() / &scale };
    [-round_down(&low.negated()), round_down(high)]
}

impl Rational {
    /// The least field of its tower that contains it.
    pub(crate) fn field(&self) -> NumberField {
        self.above().field()
    }
}
