//! Real roots of rational polynomials, isolated exactly by Descartes' rule in the Bernstein basis.

use std::cmp::Ordering;
use std::collections::HashSet;

use rayon::prelude::*;

use super::{Polynomial, restrict_curve};
use crate::algebra::number::{Rational, Ring};

/// A real root of a square-free polynomial: the only one in the open interval, or the point if the ends agree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RealRoot {
    pub polynomial: Polynomial,
    pub low: Rational,
    pub high: Rational,
}

impl RealRoot {
    pub(in crate::algebra) fn bisect(&mut self) {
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

    /// Narrows the interval to this fraction of the root's size.
    fn narrowed(&self, fraction: &Rational) -> Self {
        let mut root = self.clone();
        while root.low != root.high && (root.low.is_zero() || &root.high - &root.low > root.low.abs() * fraction) {
            root.bisect();
        }
        root
    }

    pub fn to_f64(&self) -> f64 {
        self.to_digits(20).to_f64()
    }

    /// A fraction that agrees with the root to so many significant digits.
    pub fn to_digits(&self, digits: i64) -> Rational {
        // Bisection may miss a root at zero for ever.
        if self.low.sign() != self.high.sign() && self.polynomial.coefficient(0).is_zero() {
            return Rational::zero();
        }
        self.narrowed(&Rational::power_of_ten(-digits)).low
    }

    /// The greatest multiple of `unit` below an irrational root.
    pub(in crate::algebra) fn rounded_down(&self, unit: &Rational) -> Rational {
        let mut root = self.clone();
        while (&root.low / unit).floor() != (&root.high / unit).floor() {
            root.bisect();
        }
        (root.low / unit).floor() * unit
    }

    /// An isolating interval between decimals, as short as they can be with six places or more.
    /// The polynomial must be irreducible.
    pub fn short_interval(&self) -> [Rational; 2] {
        let around = |places: i64| {
            let unit = Rational::power_of_ten(-places);
            let low = self.rounded_down(&unit);
            let high = &low + unit;
            (self.polynomial.roots_between(&low, &high).len() == 1).then_some([low, high])
        };
        (self.low != self.high)
            .then(|| (6..).find_map(around))
            .flatten()
            .unwrap_or([self.low.clone(), self.high.clone()])
    }

    /// The order of two roots of primitive irreducible polynomials.
    pub fn compare(&self, other: &Self) -> Ordering {
        let (mut a, mut b) = (self.clone(), other.clone());
        while a.low <= b.high && b.low <= a.high {
            if a.polynomial == b.polynomial
                && !a.polynomial.roots_between((&a.low).max(&b.low), (&a.high).min(&b.high)).is_empty()
            {
                return Ordering::Equal;
            }
            a.bisect();
            b.bisect();
        }
        a.low.cmp(&b.low)
    }
}

/// The distinct roots in `[low, high]` of the nonzero ones among some polynomials, in increasing order. Each comes with
/// its minimal polynomial, a rational one as a point, and no two intervals meet.
pub(crate) fn sorted_roots<'a>(
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
    low: &Rational,
    high: &Rational,
) -> Vec<RealRoot> {
    let polynomials: Vec<&Polynomial> = polynomials.into_iter().filter(|p| !p.is_constant()).collect();
    let relevant = polynomials.into_par_iter().filter(|p| !p.roots_between(low, high).is_empty());
    let minimal: HashSet<Polynomial> = relevant.flat_map_iter(Polynomial::irreducible_factors).collect();
    let isolate = |polynomial: &Polynomial| {
        let rational = (polynomial.deg() == 1).then(|| -(polynomial.coefficient(0) / polynomial.leading()));
        let exact = |root: RealRoot| rational.clone().map_or((root.low, root.high), |x| (x.clone(), x));
        polynomial
            .roots_between(low, high)
            .into_iter()
            .map(exact)
            .map(|(low, high)| RealRoot { polynomial: polynomial.clone(), low, high })
            .collect::<Vec<_>>()
    };
    let mut roots: Vec<RealRoot> = minimal.par_iter().flat_map_iter(isolate).collect();
    loop {
        roots.sort_by(|a, b| {
            (&a.low, &a.high, a.polynomial.coefficients()).cmp(&(&b.low, &b.high, b.polynomial.coefficients()))
        });
        let meeting: Vec<usize> = (1..roots.len()).filter(|&k| roots[k - 1].high >= roots[k].low).collect();
        if meeting.is_empty() {
            return roots;
        }
        meeting.into_iter().for_each(|k| roots[k - 1..=k].iter_mut().for_each(RealRoot::bisect));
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

    /// A whole number that exceeds every root in size, by Cauchy's bound.
    pub(in crate::algebra) fn root_bound(&self) -> Rational {
        self.monic().coefficients().iter().map(Rational::abs).max().unwrap_or_default().floor() + Rational::from(2)
    }

    /// The least whole n > 0, and below `end` if there is one, at which the sign is not that at 0.
    pub(crate) fn first_change_of_sign(&self, end: Option<&Rational>) -> Option<Rational> {
        let (degree, sign, one) = (self.degree()?, self.coefficient(0).sign(), Rational::one());
        // From here on the sign is that of the leading coefficient.
        let beyond_roots = self.root_bound();
        let last = end.map(|end| end - &one).into_iter().fold(beyond_roots, Rational::min);
        let (on_unit_interval, mut open) = (self.to_bernstein(degree), vec![(Rational::zero(), last)]);
        while let Some((low, high)) = open.pop() {
            if restrict_curve(&on_unit_interval, &low, &high).iter().any(|c| c.sign() != sign) {
                if low == high {
                    return Some(low);
                }
                let middle = low.midpoint(&high).floor();
                open.extend([(&middle + &one, high), (low, middle)]);
            }
        }
        None
    }

    /// The roots of a nonzero polynomial in [0, 1].
    pub(crate) fn roots_on_edge(&self) -> Vec<RealRoot> {
        self.roots_between(&Rational::zero(), &Rational::one())
    }
}
