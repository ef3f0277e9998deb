//! Greatest common divisors by evaluation at one large integer (Char, Geddes and Gonnet, 1989).

use super::{Multivariate, VARIABLES};
use crate::algebra::number::{Integer, Rational, Ring};
use crate::algebra::polynomial::Polynomial;

impl Multivariate {
    fn content(&self) -> Integer {
        self.coefficients().fold(Integer::zero(), |content, c| content.gcd(c))
    }

    /// The greatest common divisor over the integers, with a positive first coefficient. With irrational coefficients
    /// it is one over their field.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.coefficients().chain(other.coefficients()).any(Integer::is_irrational) {
            return self.gcd_over_field(other);
        }
        let content = Self::constant(self.content().gcd(&other.content()));
        let (a, b) = (self.primitive(), other.primitive());
        content.times(&match () {
            () if a.is_zero() || a == b => b,
            () if b.is_zero() => a,
            () => a.primitive_gcd(&b),
        })
    }

    fn primitive_gcd(&self, other: &Self) -> Self {
        let Some(variable) = self.variables().find(|&variable| self.may_share(other, variable)) else {
            return Self::one();
        };
        let largest = |p: &Self| p.coefficients().map(Integer::abs).max().unwrap_or_default();
        // Beyond twice the smaller norm, a candidate that divides both is the gcd. Spurious factors of the two
        // values are bounded, so a large enough point always gives one.
        let mut point = largest(self).min(largest(other)) * Integer::from(2) + Integer::from(29);
        loop {
            let (mut rest, mut digits) =
                (self.substituted(variable, &point).gcd(&other.substituted(variable, &point)), Vec::new());
            while !rest.is_zero() {
                let half = &point >> 1;
                let digit = Self::from_terms(
                    rest.0.iter().map(|(exponents, c)| (*exponents, (c + &half).modulo(&point) - &half)),
                );
                rest = rest.minus(&digit).exact_quotient(&Self::constant(point.clone()));
                digits.push(digit);
            }
            let candidate = Self::from_powers_of(variable, &Polynomial::new(digits)).primitive();
            if self.checked_quotient(&candidate).is_some() && other.checked_quotient(&candidate).is_some() {
                return candidate;
            }
            point = &point * &point + Integer::from(7);
        }
    }

    /// False only if the gcd is proved not to involve the variable, by one evaluation of the others.
    fn may_share(&self, other: &Self, variable: usize) -> bool {
        const POINT: [i64; VARIABLES] = [11, -17, 29, 7, -41, 19];
        if other.degree_in(variable) == 0 {
            return false;
        }
        let point = POINT.map(Integer::from);
        let [a, b] = [self, other].map(|p| p.in_powers_of(variable).map(|c| c.evaluate(&point, Integer::clone)));
        a.degree() != Some(self.degree_in(variable)) || !a.is_surely_coprime_to(&b)
    }

    /// The primitive polynomial with the same zeros and no repeated factor.
    pub fn square_free(&self) -> Self {
        let repeated = self.variables().fold(self.clone(), |common, variable| common.gcd(&self.derivative(variable)));
        if self.is_zero() { Self::zero() } else { self.exact_quotient(&repeated).primitive() }
    }

    /// Factors that are found without factoring: those that lack one of the variables, and in one variable all.
    pub fn evident_factors(&self) -> Vec<Self> {
        for variable in self.variables() {
            let powers = self.in_powers_of(variable);
            let content = powers.coefficients().iter().fold(Self::zero(), |content, c| content.gcd(c));
            if !content.is_constant() {
                return [self.exact_quotient(&content), content].iter().flat_map(Self::evident_factors).collect();
            }
            if powers.coefficients().iter().all(Self::is_constant) {
                let factors =
                    powers.map(|c| Rational::from_integer(c.evaluate(&[], Integer::clone))).irreducible_factors();
                return factors
                    .iter()
                    .map(|factor| Self::from_powers_of(variable, &factor.map(|c| Self::constant(c.numerator()))))
                    .collect();
            }
        }
        vec![self.primitive()]
    }
}
