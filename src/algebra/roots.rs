//! Real roots of rational polynomials, isolated exactly by Descartes' rule in the Bernstein basis.

use std::cmp::Ordering;

use super::{Polynomial, Rational, Ring, restrict_curve};

/// A real root of a square-free polynomial: the only one in the open interval, or the point if the ends agree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RealRoot {
    pub polynomial: Polynomial,
    pub low: Rational,
    pub high: Rational,
}

impl RealRoot {
    pub fn bisect(&mut self) {
        let middle = self.low.midpoint(&self.high);
        let sign = self.polynomial.evaluate(&middle).sign();
        // An end may be another root, and then the slope there gives the sign just inside.
        let at_low = self
            .polynomial
            .evaluate(&self.low)
            .sign()
            .then_with(|| self.polynomial.derivative().evaluate(&self.low).sign());
        match sign {
            Ordering::Equal => (self.low, self.high) = (middle.clone(), middle),
            _ if sign == at_low => self.low = middle,
            _ => self.high = middle,
        }
    }

    pub fn narrow_to(&mut self, width: &Rational) {
        while &self.high - &self.low > *width {
            self.bisect();
        }
    }
}

impl Polynomial {
    /// The monic polynomial with the same roots, each once.
    pub(crate) fn square_free(&self) -> Self {
        if self.is_constant() { self.monic() } else { self.exact_quotient(&self.gcd(&self.derivative())).monic() }
    }

    /// The roots of a nonzero polynomial in `[low, high]`, in increasing order.
    pub(crate) fn roots_between(&self, low: &Rational, high: &Rational) -> Vec<RealRoot> {
        let polynomial = self.square_free();
        let root = |low: &Rational, high: &Rational| RealRoot {
            polynomial: polynomial.clone(),
            low: low.clone(),
            high: high.clone(),
        };
        let exact = |x: &Rational| polynomial.evaluate(x).is_zero().then(|| root(x, x));
        let mut roots: Vec<RealRoot> = exact(low).into_iter().collect();
        if low == high {
            return roots;
        }
        roots.extend(exact(high));
        let on_unit_interval = polynomial.to_bernstein(polynomial.degree().unwrap_or(0));
        let mut open = vec![(low.clone(), high.clone())];
        while let Some((a, b)) = open.pop() {
            let signs: Vec<Ordering> =
                restrict_curve(&on_unit_interval, &a, &b).iter().map(Rational::sign).filter(|s| s.is_ne()).collect();
            match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
                0 => {}
                1 => roots.push(root(&a, &b)),
                _ => {
                    let middle = a.midpoint(&b);
                    roots.extend(exact(&middle));
                    open.extend([(a, middle.clone()), (middle, b)]);
                }
            }
        }
        roots.sort_by(|x, y| (&x.low, &x.high).cmp(&(&y.low, &y.high)));
        roots
    }

    /// The roots of a nonzero polynomial in [0, 1].
    pub(crate) fn roots_on_edge(&self) -> Vec<RealRoot> {
        self.roots_between(&Rational::zero(), &Rational::one())
    }
}
