//! Polynomials with irrational coefficients. Gauss's lemma fails for them, so they are divided over the field.

use super::NumberField;
use crate::algebra::{Integer, Polynomial, Rational, Ring, Scaled, clear_denominators, dense};

type Poly = Polynomial<Integer>;

impl Poly {
    pub(crate) fn field(&self) -> NumberField {
        NumberField::of(self.coefficients())
    }
}

impl NumberField {
    /// The rational polynomials by which a polynomial over this field combines its basis.
    pub(super) fn coordinate_polynomials(self, polynomial: &Poly) -> Vec<Polynomial> {
        let coordinates: Vec<Vec<Integer>> = polynomial.coefficients().iter().map(|c| self.coordinates(c)).collect();
        dense::transposed(&coordinates).into_iter().map(|part| Poly::new(part).to_rational()).collect()
    }
}

impl Polynomial {
    pub(crate) fn is_rational(&self) -> bool {
        self.coefficients().iter().all(Rational::is_rational)
    }

    /// The distinct rational roots of a polynomial whose coefficients lie in one tower.
    pub(crate) fn rational_roots(&self) -> Vec<Rational> {
        if self.is_constant() {
            return Vec::new();
        }
        // A rational number is a root exactly if it is one of each coordinate.
        let integers = Scaled::new(self).integers;
        let parts = integers.field().coordinate_polynomials(&integers);
        let common = parts.iter().fold(Self::zero(), |common, part| common.gcd(part));
        let linear = common.irreducible_factors().into_iter().filter(|factor| factor.deg() == 1);
        linear.map(|factor| -(factor.coefficient(0) / factor.leading())).collect()
    }

    /// This polynomial of another.
    pub(super) fn composed(&self, inner: &Self) -> Self {
        self.map(|c| Self::constant(c.clone())).evaluate(inner)
    }
}

/// The monic gcd, cleared of its denominators.
#[cold]
pub fn common_factor(a: &Poly, b: &Poly) -> Poly {
    Scaled::new(&a.to_rational().gcd(&b.to_rational())).integers
}

/// Divides polynomials by a common factor, and multiplies all by one positive integer.
#[cold]
pub fn divide_all(all: &mut [Poly], divisor: &Poly) {
    let divisor = divisor.to_rational();
    let quotients: Vec<Polynomial> = all.iter().map(|p| p.to_rational().exact_quotient(&divisor)).collect();
    let mut integers = clear_denominators(quotients.iter().flat_map(Polynomial::coefficients)).0.into_iter();
    for (polynomial, quotient) in all.iter_mut().zip(&quotients) {
        *polynomial = Poly::new(integers.by_ref().take(quotient.coefficients().len()).collect());
    }
}
