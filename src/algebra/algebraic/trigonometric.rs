//! Cosines and sines of rational multiples of pi.

use super::{Definition, Extension, NumberField, Patience};
use crate::algebra::{Integer, Polynomial, Rational, Ring};
use crate::error::Result;
use crate::limits;

/// The angle `2 pi steps / order`, in lowest terms and from 0 up to a whole turn.
struct Angle {
    steps: u64,
    order: u64,
}

impl Angle {
    fn of(half_turns: &Rational) -> Result<Self> {
        // Beyond this the degree is far above any limit, and is not worth finding.
        const LARGEST_COUNTED: i64 = 1_000_000;
        let turns = half_turns / Rational::from(2);
        let share = &turns - turns.floor();
        let order = share.denominator().to_i64().filter(|&order| order <= LARGEST_COUNTED).map(|order| order as u64);
        let coprime = |order: u64| (1..=order / 2).filter(|&k| gcd(k, order) == 1).count() as u64;
        limits::FIELD_DEGREE.check(order.map_or(u64::MAX, coprime))?;
        Ok(Self { steps: share.above().to_i64().unwrap_or(0) as u64, order: order.unwrap_or(1) })
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The term k of the sequence with `a(k + 1) = factor a(k) - a(k - 1)`. With the factor `2 cos t`, both `cos kt` and
/// `sin kt` are such sequences.
fn recurrence<R: Ring>(factor: &R, [mut term, mut next]: [R; 2], k: u64) -> R {
    for _ in 0..k {
        let after = next.times(factor).minus(&term);
        term = std::mem::replace(&mut next, after);
    }
    term
}

/// `2 cos kt`, from `2 cos t`.
fn multiple_angle<R: Ring>(cosine: &R, k: u64) -> R {
    recurrence(cosine, [R::from_i64(2), cosine.clone()], k)
}

/// The minimal polynomial of `2 cos(2 pi / order)`. Those of all divisors of the order have each `2 cos(2 pi k / order)`
/// as a root once, and so has the difference below.
fn minimal_polynomial(order: u64) -> Polynomial<Integer> {
    let x = Polynomial::<Integer>::monomial(1);
    let mut rest = multiple_angle(&x, order / 2 + 1) - multiple_angle(&x, (order - 1) / 2);
    for divisor in (1..order).filter(|&divisor| order.is_multiple_of(divisor)) {
        rest = rest.checked_quotient(&minimal_polynomial(divisor)).expect("its roots are among those");
    }
    rest
}

impl Rational {
    /// The cosine of this rational number times pi.
    pub(crate) fn cosine_of_half_turns(&self) -> Result<Self> {
        let Angle { steps, order } = Angle::of(self)?;
        let cosine = NumberField::default().adjoin(Definition::Cosine(order), Patience::Limited)?;
        Ok(multiple_angle(&cosine, steps) / Self::from(2))
    }

    /// The sine of this rational number times pi.
    pub(crate) fn sine_of_half_turns(&self) -> Result<Self> {
        let (Angle { steps, order }, mut field) = (Angle::of(self)?, NumberField::default());
        if order <= 2 {
            return Ok(Self::zero());
        }
        let cosine = field.adjoin(Definition::Cosine(order), Patience::Limited)?;
        let sine = field.adjoin(Definition::Sine(order), Patience::Limited)?;
        Ok(recurrence(&cosine, [Self::zero(), sine], steps) / Self::from(2))
    }
}

impl NumberField {
    pub(super) fn with_cosine(self, order: u64, patience: Patience) -> Result<Extension> {
        let over_q = minimal_polynomial(order).to_rational();
        // With t = 2 pi / order, `2 - 2 cos t` is below 40 / order^2, and `2 - 2 cos 2t` is above from order 5 on.
        // Below that the polynomial is linear.
        let interval = [Rational::from(2) - Rational::new(40, (order * order) as i64), Rational::from(3)];
        let minimal = match self.known_factor_for_cosine(&over_q, order) {
            factor if factor.deg() == over_q.deg() => self.factor_of_irreducible(&over_q, &interval, patience)?,
            factor => self.factor_with_root(&factor, &interval, patience)?,
        };
        self.with_root_of(&minimal, &interval, Definition::Cosine(order), patience)
    }

    /// The factor that is left by the multiples of the angle whose cosines the field is known to have.
    fn known_factor_for_cosine(self, over_q: &Polynomial, order: u64) -> Polynomial {
        let mut factor = over_q.clone();
        for generator in self.generators() {
            let Definition::Cosine(other) = generator.definition else { continue };
            let common = gcd(order, other);
            let known = multiple_angle(&generator.defined_value(), other / common);
            if !known.is_rational() {
                let multiple = multiple_angle(&Polynomial::<Integer>::monomial(1), order / common).to_rational();
                factor = factor.gcd(&(multiple.rem(&factor) - Polynomial::constant(known)));
            }
        }
        factor
    }

    /// For an order of at least 3, where the sine is positive.
    pub(super) fn with_sine(mut self, order: u64, patience: Patience) -> Result<Extension> {
        let cosine = self.adjoin(Definition::Cosine(order), patience)?;
        let polynomial = Polynomial::monomial(2) + Polynomial::constant(cosine.power(2) - Rational::from(4));
        let interval = [Rational::zero(), Rational::from(3)];
        let minimal = self.factor_with_root(&polynomial, &interval, patience)?;
        self.with_root_of(&minimal, &interval, Definition::Sine(order), patience)
    }
}
