//! Factors a polynomial over a number field, by factoring its norm over Q (Trager, 1976).

use super::{NumberField, Patience};
use crate::algebra::{Integer, Polynomial, Rational, Ring, Scaled, dense};
use crate::error::{Error, Result};
use crate::limits;

/// The irreducible factors over Q. The time doubles with each factor that there is modulo a prime.
pub(super) fn rational_factors(polynomial: &Polynomial, patience: Patience) -> Result<Vec<Polynomial>> {
    // About a second. A field within the limit that is made of square roots has up to so many.
    const MOST_MODULAR_FACTORS: usize = 16;
    let most = if patience == Patience::Limited { MOST_MODULAR_FACTORS } else { usize::MAX };
    polynomial.factors_unless_more_than(most).ok_or_else(|| {
        Error::new(
            "finding how this root is related to the other numbers would take too long",
            "write it with square roots, or as an expression in a root that the case has already",
        )
    })
}

impl NumberField {
    /// The minimal polynomial over this field of the only root in `interval` of a square-free polynomial, which has
    /// none at the ends.
    pub(super) fn factor_with_root(
        self,
        polynomial: &Polynomial,
        interval: &[Rational; 2],
        patience: Patience,
    ) -> Result<Polynomial> {
        let factors = match polynomial.monic().coefficients() {
            [_, _] => vec![polynomial.clone()],
            [constant, linear, _] => {
                let centre = linear / Rational::from(-2);
                match self.root_within(&(centre.power(2) - constant), patience)? {
                    Some(offset) => vec![with_root(&centre - &offset), with_root(centre + offset)],
                    None => vec![polynomial.clone()],
                }
            }
            _ => self.factors_by_norm(polynomial, patience)?,
        };
        let changes_sign = |p: &Polynomial| p.evaluate(&interval[0]).sign() != p.evaluate(&interval[1]).sign();
        Ok(factors.into_iter().find(changes_sign).expect("one factor has the root"))
    }

    /// The same for a polynomial that is irreducible over Q.
    pub(super) fn factor_of_irreducible(
        self,
        polynomial: &Polynomial,
        interval: &[Rational; 2],
        patience: Patience,
    ) -> Result<Polynomial> {
        // Both degrees divide that of the common field.
        match Integer::from(polynomial.deg()).gcd(&self.degree().into()).is_one() {
            true => Ok(polynomial.clone()),
            false => self.factor_with_root(polynomial, interval, patience),
        }
    }

    /// The monic irreducible factors of a square-free polynomial. Once its roots are moved so that all their conjugates
    /// differ, each factor is its gcd with a factor of its norm.
    pub(super) fn factors_by_norm(self, polynomial: &Polynomial, patience: Patience) -> Result<Vec<Polynomial>> {
        patience.check(limits::COMPOSITE_DEGREE, self.degree() as i64 * polynomial.deg())?;
        let mut step = Integer::zero();
        loop {
            step += Integer::one();
            let shift = self.generators().fold(Integer::zero(), |sum, generator| (sum + generator.value()) * &step);
            let shift = Rational::from_integer(shift);
            let moved = polynomial.composed(&with_root(shift.clone()));
            let norm = self.norm(&moved);
            if norm.square_free().deg() == norm.deg() {
                let back = with_root(-shift);
                return Ok(match &rational_factors(&norm, patience)?[..] {
                    [_] => vec![polynomial.monic()],
                    factors => factors.iter().map(|factor| factor.gcd(&moved).composed(&back)).collect(),
                });
            }
        }
    }

    /// A multiple of the product of all conjugates: the determinant of the multiplication by the polynomial.
    fn norm(self, polynomial: &Polynomial) -> Polynomial {
        let integers = Scaled::new(polynomial).integers;
        let row = |unit: &Integer| self.coordinate_polynomials(&integers.scaled(unit));
        dense::polynomial_determinant(&self.basis().iter().map(row).collect::<Vec<_>>())
    }
}

/// `x - root`.
fn with_root(root: Rational) -> Polynomial {
    Polynomial::new(vec![-root, Rational::one()])
}
