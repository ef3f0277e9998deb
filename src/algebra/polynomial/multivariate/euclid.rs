//! Greatest common divisors over a number field, by pseudo-division in one variable after another.

use super::Multivariate;
use crate::algebra::{Integer, Rational, Ring};

impl Multivariate {
    /// The gcd over the field of the coefficients, up to a number. Its first coefficient is an ordinary integer.
    pub(super) fn gcd_over_field(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self.plus(other).normalized();
        }
        let Some(variable) = self.variables().chain(other.variables()).min() else { return Self::one() };
        let content = self.content_in(variable).gcd_over_field(&other.content_in(variable));
        let (mut a, mut b) = (self.primitive_in(variable), other.primitive_in(variable));
        while !b.is_zero() {
            let rest = a.in_powers_of(variable).pseudo_remainder(&b.in_powers_of(variable), a.degree_in(variable));
            a = std::mem::replace(&mut b, Self::from_powers_of(variable, &rest).primitive_in(variable));
        }
        content.times(&a).normalized()
    }

    /// The gcd of its coefficients as a polynomial in one variable.
    fn content_in(&self, variable: usize) -> Self {
        self.in_powers_of(variable).coefficients().iter().fold(Self::zero(), |content, c| content.gcd_over_field(c))
    }

    fn primitive_in(&self, variable: usize) -> Self {
        self.scaled_quotient(&self.content_in(variable)).unwrap_or_else(Self::zero).normalized()
    }

    /// The monic multiple, cleared of its denominators.
    fn normalized(&self) -> Self {
        let Some(leading) = self.coefficients().next() else { return Self::zero() };
        let factor = Rational::from_integers(Integer::one(), leading.clone()).numerator();
        self.times(&Self::constant(factor)).primitive()
    }
}
