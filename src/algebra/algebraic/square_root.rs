//! Square roots: found in the field if they lie there, and adjoined if not.

use super::{Definition, Extension, Generator, NumberField, Patience, element, real};
use crate::algebra::{Integer, Polynomial, Prime, Rational, Ring};
use crate::error::{Error, Result, excerpt};

impl Rational {
    /// The square root that is not negative.
    pub(crate) fn square_root(&self) -> Result<Self> {
        if self.is_negative() {
            return Err(Error::new(
                format!("the square root of {} is not real, since that is negative", excerpt(&self.to_string())),
                "check the sign under the root",
            ));
        }
        if self.is_zero() { Ok(Self::zero()) } else { self.field().positive_root(self, Patience::Limited) }
    }
}

/// An ordinary integer whose square divides a positive one. Missing a large prime only makes a root look longer.
fn evident_square_factor(number: &Integer) -> Integer {
    const LARGEST_TRIED: u32 = 1_000;
    let (mut rest, mut factor) = (number.clone(), Integer::one());
    for divisor in 2..=LARGEST_TRIED {
        let square = Integer::from(divisor * divisor);
        if square > rest {
            break;
        }
        while let Some(quotient) = rest.checked_quotient(&square) {
            (rest, factor) = (quotient, factor * Integer::from(divisor));
        }
    }
    whole_root(&rest).map_or(factor.clone(), |root| root * factor)
}

fn whole_root(number: &Integer) -> Option<Integer> {
    Some(number.floor_sqrt()).filter(|root| root * root == *number)
}

impl NumberField {
    /// The positive square root of a positive number of this field.
    pub(super) fn positive_root(&mut self, square: &Rational, patience: Patience) -> Result<Rational> {
        let whole = square.above() * square.denominator();
        let factor = evident_square_factor(&whole.gcd(&Integer::zero()));
        let radicand = whole.exact_quotient(&factor.power(2));
        let root = match radicand.is_one() {
            true => Rational::one(),
            false => self.adjoin(Definition::SquareRoot(radicand), patience)?,
        };
        Ok(root * Rational::from_integers(factor, square.denominator().clone()))
    }

    pub(super) fn with_square_root(self, radicand: &Integer, patience: Patience) -> Result<Extension> {
        let square = Rational::from_integer(radicand.clone());
        if let Some(root) = self.root_within(&square, patience)? {
            return Ok(Extension { field: self, value: root.abs() });
        }
        let minimal = Polynomial::monomial(2) - Polynomial::constant(square);
        let beyond = real::floor(radicand, &Integer::one()) + Integer::from(2);
        let interval = [Rational::zero(), Rational::from_integer(beyond)];
        Ok(Generator::new(self, Definition::SquareRoot(radicand.clone()), &minimal, &interval).into())
    }

    /// A square root of either sign, if this field has one.
    pub(super) fn root_within(self, square: &Rational, patience: Patience) -> Result<Option<Rational>> {
        if !square.is_positive() {
            return Ok(square.is_zero().then(Rational::zero));
        }
        let whole = square.above() * square.denominator();
        let Some(generator) = self.top() else {
            return Ok(whole_root(&whole).map(|root| Rational::from_integers(root, square.denominator().clone())));
        };
        if generator.relation.len() == 2 {
            return root_within_quadratic(generator, square, patience);
        }
        // An extension of odd degree has no quadratic subfield.
        if generator.relation.len() % 2 == 1 && generator.below.contains(square.field()) {
            return generator.below.root_within(square, patience);
        }
        if self.is_surely_no_square(&whole) {
            return Ok(None);
        }
        let factors =
            self.factors_by_norm(&(Polynomial::monomial(2) - Polynomial::constant(square.clone())), patience)?;
        Ok(factors.iter().find(|factor| factor.deg() == 1).map(|factor| factor.coefficient(0)))
    }

    /// A square stays one modulo a working prime. Any other number fails Euler's criterion at half of them.
    fn is_surely_no_square(self, number: &Integer) -> bool {
        const PRIMES_TRIED: usize = 16;
        let mut primes = Prime::all_for(self);
        (0..PRIMES_TRIED).any(|_| {
            let prime = primes.next_prime();
            prime.power(prime.reduce(number), prime.value / 2) == prime.value - 1
        })
    }
}

/// With `t^2 = D` in the field below, `(u + v t)^2 = a + b t` says that `u^2 + D v^2 = a` and `2 u v = b`. So
/// `u^2 - D v^2` is a root of `a^2 - D b^2`.
fn root_within_quadratic(
    generator: &'static Generator,
    square: &Rational,
    patience: Patience,
) -> Result<Option<Rational>> {
    let (below, two) = (generator.below, Rational::from(2));
    let centre = Rational::from_integer(generator.relation[1].clone()) / &two;
    let t = Rational::from_integer(generator.value()) - centre;
    let slope = element::coefficients(square.above(), generator).get(1).cloned().unwrap_or_default();
    let b = Rational::from_integers(slope, square.denominator().clone());
    let (a, discriminant) = (square - &b * &t, t.power(2));
    if b.is_zero() {
        return match below.root_within(&a, patience)? {
            Some(u) => Ok(Some(u)),
            None => Ok(below.root_within(&(a / discriminant), patience)?.map(|v| v * t)),
        };
    }
    let Some(norm) = below.root_within(&(a.power(2) - discriminant * b.power(2)), patience)? else { return Ok(None) };
    for sum in [&a + &norm, &a - &norm] {
        if let Some(u) = below.root_within(&(sum / &two), patience)? {
            return Ok(Some(&u + b * t / (two * &u)));
        }
    }
    Ok(None)
}
