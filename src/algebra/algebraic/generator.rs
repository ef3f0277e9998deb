//! One step of a tower: an algebraic integer, its minimal polynomial over the field below, and its binary digits.

use std::panic::RefUnwindSafe;
use std::sync::OnceLock;

use super::{Conjugates, NearestRoot, NumberField, real};
use crate::algebra::{Integer, Polynomial, Rational, Ring, clear_denominators};
use crate::workers::checkpoint;

/// A real number by which a field may be extended. It means the same over every field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Definition {
    /// Of a positive number.
    SquareRoot(Integer),
    /// `2 cos(2 pi / n)`.
    Cosine(u64),
    /// `2 sin(2 pi / n)`.
    Sine(u64),
    Root(NearestRoot),
}

/// Each level of precision doubles the digits, so no memory holds more levels than these.
const LEVELS: usize = 40;

/// The binary places at a level. At the first, products with short numbers stay inline.
pub(super) fn places(level: usize) -> u64 {
    56 << level
}

/// Generators are made once and never freed, so numbers share them without counting, and compare them by address.
pub(super) struct Generator {
    pub below: NumberField,
    pub definition: Definition,
    /// The generator is the defined number times this positive integer.
    pub scale: Integer,
    /// The first power of the generator that depends on the lower ones, as their combination.
    pub relation: Vec<Integer>,
    /// The degree over Q of the field that it generates with those below it.
    pub field_degree: usize,
    /// Fractions between which it is the only root of its minimal polynomial.
    interval: [Rational; 2],
    cache: Box<dyn Opaque>,
}

/// What is found when it is first needed.
pub(super) struct Cache {
    digits: [OnceLock<Integer>; LEVELS],
    pub first_prime: OnceLock<&'static Conjugates>,
}

/// Hides the cache from Clippy, which would warn every user who has a `Rational` as a key that it can change.
trait Opaque: Send + Sync + RefUnwindSafe {
    fn open(&self) -> &Cache;
}

impl Opaque for Cache {
    fn open(&self) -> &Cache {
        self
    }
}

impl Generator {
    /// For the only root in `interval` of a polynomial that is irreducible over `below`, and not linear.
    pub fn new(
        below: NumberField,
        definition: Definition,
        minimal: &Polynomial,
        interval: &[Rational; 2],
    ) -> &'static Self {
        let (numerators, scale) = clear_denominators(minimal.monic().coefficients());
        let degree = numerators.len() - 1;
        let relation = (0..degree).map(|k| -(&numerators[k] * scale.power(degree - 1 - k))).collect();
        Box::leak(Box::new(Self {
            below,
            definition,
            relation,
            field_degree: degree * below.degree(),
            interval: interval.each_ref().map(|end| end * Rational::from_integer(scale.clone())),
            scale,
            cache: Box::new(Cache { digits: [const { OnceLock::new() }; LEVELS], first_prime: OnceLock::new() }),
        }))
    }

    pub fn cache(&self) -> &Cache {
        self.cache.open()
    }

    pub fn value(&'static self) -> Integer {
        super::element::from_coefficients(self, vec![Integer::zero(), Integer::one()])
    }

    /// The number of its definition.
    pub fn defined_value(&'static self) -> Rational {
        Rational::from_integers(self.value(), self.scale.clone())
    }

    /// Monic, over the field below.
    pub fn minimal_polynomial(&self) -> Polynomial<Integer> {
        Polynomial::new(self.relation.iter().map(Integer::negated).chain([Integer::one()]).collect())
    }

    /// The generator times 2 to the [`places`] of a level, rounded down.
    pub fn digits(&self, level: usize) -> &Integer {
        self.cache().digits[level].get_or_init(|| match &self.definition {
            Definition::SquareRoot(radicand) => {
                real::floor(&(radicand << (2 * places(level))), &Integer::one()).floor_sqrt()
            }
            _ => self.digits_by_bisection(level),
        })
    }

    fn digits_by_bisection(&self, level: usize) -> Integer {
        let unit = &Integer::one() << places(level);
        let [start, end] =
            self.interval.each_ref().map(|end| (end * Rational::from_integer(unit.clone())).floor().numerator());
        let (mut low, mut high) = (start, end + Integer::one());
        if let Some(coarser) = level.checked_sub(1) {
            let (known, gained) = (self.digits(coarser), places(level) - places(coarser));
            (low, high) = (low.max(known << gained), high.min(&(known + Integer::one()) << gained));
        }
        // Each point that is tried lies in the interval, where the sign tells the side of the root.
        let minimal = self.minimal_polynomial();
        let sign_below = minimal.to_rational().evaluate(&self.interval[0]).sign();
        let terms = minimal.coefficients().iter().enumerate();
        let scaled = Polynomial::new(terms.map(|(k, c)| c * unit.power(self.relation.len() - k)).collect());
        while !(&high - &low).is_one() {
            checkpoint();
            let middle = &(&low + &high) >> 1;
            if scaled.evaluate(&middle).sign() == sign_below { low = middle } else { high = middle }
        }
        low
    }
}
