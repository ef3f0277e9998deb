//! Polynomials in a few variables over the integers. The canonical form lists the nonzero terms in
//! decreasing lexicographic order.

mod euclid;
mod factor;
mod fraction;
mod gcd;

use std::collections::BTreeMap;

pub(crate) use fraction::Fraction;

use super::Polynomial;
use crate::algebra::number::{Integer, Notation, Rational, Ring, binomials, make_primitive};
use crate::workers::checkpoint;

pub(crate) const VARIABLES: usize = crate::limits::FREE_PARAMETERS.most as usize;

type Exponents = [u16; VARIABLES];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Multivariate(Vec<(Exponents, Integer)>);

impl Multivariate {
    fn from_terms(terms: impl IntoIterator<Item = (Exponents, Integer)>) -> Self {
        checkpoint();
        let mut sums = BTreeMap::<Exponents, Integer>::new();
        terms.into_iter().for_each(|(exponents, c)| *sums.entry(exponents).or_default() += c);
        Self(sums.into_iter().rev().filter(|term| !term.1.is_zero()).collect())
    }

    pub fn constant(value: Integer) -> Self {
        Self::from_terms([(Exponents::default(), value)])
    }

    pub fn variable(number: usize) -> Self {
        Self(vec![(std::array::from_fn(|k| u16::from(k == number)), Integer::one())])
    }

    pub fn term_count(&self) -> usize {
        self.0.len()
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Integer> {
        self.0.iter().map(|term| &term.1)
    }

    pub fn total_degree(&self) -> usize {
        self.0.iter().map(|term| term.0.iter().map(|&e| usize::from(e)).sum()).max().unwrap_or(0)
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|term| term.0 == Exponents::default())
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.0.iter().map(|term| term.0[variable].into()).max().unwrap_or(0)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        (0..VARIABLES).filter(|&variable| self.degree_in(variable) > 0)
    }

    /// The same polynomial in one variable, with coefficients in the others.
    pub fn in_powers_of(&self, variable: usize) -> Polynomial<Self> {
        let mut coefficients = vec![Self::zero(); self.degree_in(variable) + 1];
        for (exponents, c) in &self.0 {
            let mut rest = *exponents;
            coefficients[usize::from(std::mem::take(&mut rest[variable]))].0.push((rest, c.clone()));
        }
        Polynomial::new(coefficients)
    }

    pub fn from_powers_of(variable: usize, powers: &Polynomial<Self>) -> Self {
        powers.evaluate(&Self::variable(variable))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let lowered = |(exponents, c): &(Exponents, Integer)| {
            let mut lower = *exponents;
            lower[variable] = exponents[variable].checked_sub(1)?;
            Some((lower, c * Integer::from(exponents[variable])))
        };
        Self(self.0.iter().filter_map(lowered).collect())
    }

    /// A polynomial in the first three variables.
    pub fn of_powers(terms: impl IntoIterator<Item = ([usize; 3], Integer)>) -> Self {
        let exponents = |power: [usize; 3]| std::array::from_fn(|k| power.get(k).map_or(0, |&e| e as u16));
        Self::from_terms(terms.into_iter().map(|(power, c)| (exponents(power), c)))
    }

    /// The terms of such a polynomial.
    pub fn powers(&self) -> impl Iterator<Item = ([usize; 3], &Integer)> {
        self.0.iter().map(|(exponents, c)| ([0, 1, 2].map(|k| exponents[k].into()), c))
    }

    /// Its derivative of an order over the order's factorial, where the first variable is zero.
    pub fn taylor_on_face(&self, [i, j, k]: [usize; 3]) -> Self {
        let choose = |n: usize, count: usize| binomials::<Integer>(n).swap_remove(count);
        let reached = self.powers().filter(|([a, b, c], _)| *a == i && *b >= j && *c >= k);
        Self::of_powers(reached.map(|([_, b, c], x)| ([0, b - j, c - k], x * choose(b, j) * choose(c, k))))
    }

    /// Without the powers of the first variable above this one.
    pub fn truncated(&self, highest: usize) -> Self {
        Self(self.0.iter().filter(|term| usize::from(term.0[0]) <= highest).cloned().collect())
    }

    pub fn substituted(&self, variable: usize, value: &Integer) -> Self {
        self.in_powers_of(variable).evaluate(&Self::constant(value.clone()))
    }

    /// The value in another ring, at a point with a coordinate for each variable that occurs.
    pub fn evaluate<R: Ring>(&self, point: &[R], embed: impl Fn(&Integer) -> R) -> R {
        let term = |(exponents, c): &(Exponents, Integer)| {
            point.iter().zip(exponents).fold(embed(c), |product, (x, &e)| product.times(&x.power(e.into())))
        };
        self.0.iter().map(term).fold(R::zero(), |sum, term| sum.plus(&term))
    }

    /// A polynomial in the first variable only.
    pub fn to_univariate(&self) -> Polynomial {
        self.evaluate(&[Polynomial::monomial(1)], |c| Polynomial::constant(Rational::from_integer(c.clone())))
    }

    /// The multiple with coprime coefficients whose first is positive.
    pub fn primitive(&self) -> Self {
        let sign = Integer::from(if self.0.first().is_some_and(|term| term.1.is_negative()) { -1 } else { 1 });
        let mut coefficients: Vec<Integer> = self.coefficients().map(|c| c * &sign).collect();
        make_primitive(&mut coefficients);
        Self(self.0.iter().map(|term| term.0).zip(coefficients).collect())
    }

    /// The quotient, if the division is exact over the integers.
    pub fn checked_quotient(&self, divisor: &Self) -> Option<Self> {
        self.quotient(divisor, false)
    }

    /// A multiple of the quotient by a number, if the division is exact over the field of the coefficients.
    pub fn scaled_quotient(&self, divisor: &Self) -> Option<Self> {
        self.quotient(divisor, true)
    }

    fn quotient(&self, divisor: &Self, may_scale: bool) -> Option<Self> {
        let ((lead, leading), lower) = divisor.0.split_first()?;
        let room: [Option<usize>; VARIABLES] =
            std::array::from_fn(|k| self.degree_in(k).checked_sub(divisor.degree_in(k)));
        let (mut remainder, mut quotient): (BTreeMap<Exponents, Integer>, Vec<(Exponents, Integer)>) =
            (self.0.iter().cloned().collect(), Vec::new());
        while let Some((mut exponents, c)) = remainder.pop_last() {
            if c.is_zero() {
                continue;
            }
            for k in 0..VARIABLES {
                exponents[k] = exponents[k].checked_sub(lead[k]).filter(|&e| Some(usize::from(e)) <= room[k])?;
            }
            let factor = match c.checked_quotient(leading) {
                None if may_scale => {
                    let ratio = Rational::from_integers(c, leading.clone());
                    let all = remainder.values_mut().chain(quotient.iter_mut().map(|(_, c)| c));
                    all.for_each(|c| *c *= ratio.denominator());
                    ratio.numerator()
                }
                exact => exact?,
            };
            lower.iter().for_each(|(other, c)| *remainder.entry(add(&exponents, other)).or_default() -= &factor * c);
            quotient.push((exponents, factor));
        }
        Some(Self(quotient))
    }

    /// The quotient by a known divisor.
    pub fn exact_quotient(&self, divisor: &Self) -> Self {
        self.checked_quotient(divisor).expect("an exact division left a remainder")
    }

    pub fn written(&self, names: &[String], notation: Notation) -> String {
        let powers = |exponents: &Exponents| names.iter().map(String::as_str).zip(exponents.map(usize::from)).collect();
        notation.sum(self.0.iter().map(|(exponents, c)| (Rational::from_integer(c.clone()), powers(exponents))))
    }
}

fn add(a: &Exponents, b: &Exponents) -> Exponents {
    std::array::from_fn(|k| a[k] + b[k])
}

impl Ring for Multivariate {
    fn from_i64(value: i64) -> Self {
        if value == 0 { Self(Vec::new()) } else { Self::constant(value.into()) }
    }
    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        Self::from_terms(self.0.iter().chain(&other.0).cloned())
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        Self::from_terms(self.0.iter().flat_map(|(e, a)| other.0.iter().map(move |(f, b)| (add(e, f), a * b))))
    }
    fn negated(&self) -> Self {
        Self(self.0.iter().map(|(exponents, c)| (*exponents, -c)).collect())
    }
}

impl<R: Ring> Polynomial<R> {
    /// The remainder of `leading(divisor)^k` times this polynomial, for the least k that needs no division
    /// in a polynomial of the formal degree.
    pub(crate) fn pseudo_remainder(&self, divisor: &Self, formal_degree: usize) -> Self {
        let (degree, leading) = (divisor.degree().expect("the divisor is not zero"), divisor.leading());
        (degree..=formal_degree).rev().fold(self.clone(), |rest, top| {
            rest.scaled(&leading) - divisor.scaled(&rest.coefficient(top)).shifted(top - degree)
        })
    }

    /// The subresultant of this index of two polynomials of these formal degrees, which must both exceed it.
    pub(crate) fn subresultant(both: [&Self; 2], degrees: [usize; 2], index: usize) -> Self {
        let shifts = |l: usize| (0..degrees[1 - l] - index).rev().map(move |shift| both[l].shifted(shift));
        let rows: Vec<Self> = shifts(0).chain(shifts(1)).collect();
        // The minors on the leading columns, by their set of rows. Expanding along columns needs no division.
        let mut minors = BTreeMap::from([(0u32, R::one())]);
        let extend = |minors: &BTreeMap<u32, R>, power: usize| {
            let mut next = BTreeMap::<u32, R>::new();
            for (&set, minor) in minors {
                for (k, row) in rows.iter().enumerate().filter(|(k, _)| set >> k & 1 == 0) {
                    let sign = if (set >> k).count_ones() % 2 == 0 { R::one() } else { R::from_i64(-1) };
                    next.entry(set | 1 << k)
                        .or_insert_with(R::zero)
                        .add_product(&row.coefficient(power).times(&sign), minor);
                }
            }
            next
        };
        for power in (index + 1..degrees[0] + degrees[1] - index).rev() {
            minors = extend(&minors, power);
        }
        Self::new(
            (0..=index).map(|power| extend(&minors, power).into_values().next().unwrap_or_else(R::zero)).collect(),
        )
    }
}
