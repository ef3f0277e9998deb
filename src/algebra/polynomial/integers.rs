//! Polynomials over Z: exact quotients and greatest common divisors, without a fraction.

use super::Polynomial;
use crate::algebra::algebraic::polynomials as irrational;
use crate::algebra::number::{Integer, Prime, Rational, Ring, make_primitive};
use crate::workers::checkpoint;

type Poly = Polynomial<Integer>;

impl Poly {
    pub(crate) fn to_rational(&self) -> Polynomial {
        self.map(|c| Rational::from_integer(c.clone()))
    }

    /// The derivative of this order at a point.
    pub(crate) fn derivative_at(&self, order: usize, at: &Rational) -> Rational {
        let (mut value, mut denominator, above) = (Integer::zero(), Integer::one(), at.numerator());
        let terms = if at.is_zero() { 1 } else { usize::MAX };
        for (power, c) in self.coefficients().iter().enumerate().skip(order).take(terms).rev() {
            let falling = (0..order).fold(denominator.clone(), |product, k| product * Integer::from(power - k));
            value *= &above;
            value.add_product(c, &falling);
            denominator *= at.denominator();
        }
        Rational::from_integers(value * at.denominator(), denominator)
    }

    /// The quotient over Z, if there is one.
    pub(crate) fn checked_quotient(&self, divisor: &Self) -> Option<Self> {
        checkpoint();
        let (leading, lower) = divisor.coefficients().split_last().expect("division by the zero polynomial");
        let mut rest = self.coefficients().to_vec();
        for top in (lower.len()..rest.len()).rev() {
            if rest[top].is_zero() {
                continue;
            }
            let opposite = -rest[top].checked_quotient(leading)?;
            rest[top - lower.len()..top].iter_mut().zip(lower).for_each(|(r, c)| r.add_product(&opposite, c));
            rest[top] = -opposite;
        }
        let is_exact = rest.drain(..lower.len().min(rest.len())).all(|c| c.is_zero());
        is_exact.then(|| Self::new(rest))
    }

    fn primitive_part(self) -> Self {
        let mut integers = self.into_coefficients();
        make_primitive(&mut integers);
        Self::new(integers)
    }

    /// The gcd over the field of the coefficients, with coprime integer coefficients; zero if both are zero.
    pub(crate) fn common_factor(&self, other: &Self) -> Self {
        let [low, high] = if self.deg() <= other.deg() { [self, other] } else { [other, self] };
        if low.is_zero() {
            return high.clone().primitive_part();
        }
        let most = low.most_common_degree(high);
        if most == 0 {
            return Self::one();
        }
        if !low.field().is_rational() || !high.field().is_rational() {
            return irrational::common_factor(low, high);
        }
        let low = low.clone().primitive_part();
        if most == low.deg() && high.checked_quotient(&low).is_some() {
            return low;
        }
        // The gcd is read from that of two values (Char, Geddes and Gonnet, 1989). Beyond twice the norm of one, a
        // candidate that divides both is the gcd. Spurious factors are bounded, so a large enough point gives one.
        let high = high.clone().primitive_part();
        let mut bits = 8 + low.coefficients().iter().map(Integer::bits).max().unwrap_or(0);
        loop {
            let point = &Integer::one() << bits;
            let candidate =
                Self::from_digits(low.evaluate(&point).gcd(&high.evaluate(&point)), &point).primitive_part();
            if low.checked_quotient(&candidate).is_some() && high.checked_quotient(&candidate).is_some() {
                return candidate;
            }
            bits *= 2;
        }
    }

    /// The polynomial with this value at a base above 2, and coefficients of at most half of the base in size.
    pub(super) fn from_digits(mut value: Integer, base: &Integer) -> Self {
        let (half, mut digits) = (base >> 1, Vec::new());
        while !value.is_zero() {
            let digit = (&value + &half).modulo(base) - &half;
            value = (value - &digit).exact_quotient(base);
            digits.push(digit);
        }
        Self::new(digits)
    }

    /// True only if the two have no common factor.
    pub(crate) fn is_surely_coprime_to(&self, other: &Self) -> bool {
        !self.is_zero() && self.most_common_degree(other) == 0
    }

    /// A bound on the degree of the gcd of a nonzero polynomial and another, which it almost surely has: the gcd
    /// stays a common factor modulo a prime, and keeps its degree if this polynomial does.
    fn most_common_degree(&self, other: &Self) -> i64 {
        if self.is_constant() {
            return 0;
        }
        Prime::first_lucky(self.field().or_larger(other.field()), |prime| {
            let [mut b, mut a] =
                [self, other].map(|p| p.coefficients().iter().map(|c| prime.reduce(c)).collect::<Vec<_>>());
            b.last().filter(|&&leading| leading != 0)?;
            while let Some((&leading, lower)) = b.split_last() {
                while a.len() > lower.len() || a.last() == Some(&0) {
                    let Some(top) = a.pop().filter(|&top| top != 0) else { continue };
                    let start = a.len() - lower.len();
                    let (kept, changed) = a.split_at_mut(start);
                    kept.iter_mut().for_each(|x| *x = prime.multiply(*x, leading));
                    changed
                        .iter_mut()
                        .zip(lower)
                        .for_each(|(x, &y)| *x = prime.combine([*x, leading], [y, prime.negate(top)]));
                }
                std::mem::swap(&mut a, &mut b);
            }
            Some(a.len() as i64 - 1)
        })
    }
}

/// Divides polynomials by their gcd over Q.
pub(crate) fn without_common_zeros(all: &mut [Poly]) {
    let mut by_degree: Vec<&Poly> = all.iter().filter(|p| !p.is_zero()).collect();
    by_degree.sort_by_key(|p| p.deg());
    let common = match by_degree[..] {
        [] => return,
        [only] => only.common_factor(only),
        [first, second, ref rest @ ..] => {
            rest.iter().fold(first.common_factor(second), |common, p| common.common_factor(p))
        }
    };
    // Either sign would serve. This one does not depend on how the gcd was found.
    let common = if common.leading().is_negative() { -common } else { common };
    if !common.field().is_rational() && !common.is_constant() {
        irrational::divide_all(all, &common);
    } else if !common.is_constant() {
        all.iter_mut().for_each(|p| *p = p.checked_quotient(&common).expect("a gcd divides"));
    }
}

/// Divides polynomials by the gcd of all their coefficients.
pub(crate) fn without_content(all: &mut [Poly]) {
    let content = all.iter().flat_map(Poly::coefficients).fold(Integer::zero(), |content, c| content.gcd(c));
    if !content.is_one() {
        all.iter_mut().for_each(|p| *p = p.map(|c| c.exact_quotient(&content)));
    }
}
