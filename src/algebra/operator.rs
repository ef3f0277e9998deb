//! Linear differential operators on two patches along their sides u = 0, with polynomial weights.

use super::sparse::{self, Sparse};
use super::{Polynomial, Ring, Shape, binomials, difference_weights};

/// `weight(v)` times the Taylor coefficient `(d/du)^across (d/dv)^along f / (across! along!)` of one patch at (0, v).
#[derive(Clone, Debug)]
pub(crate) struct Term<R> {
    pub patch: usize,
    pub across: usize,
    pub along: usize,
    pub weight: Polynomial<R>,
}

/// A sum of terms: it maps two patches to a polynomial in v.
#[derive(Clone, Debug)]
pub(crate) struct EdgeOperator<R> {
    pub terms: Vec<Term<R>>,
}

impl<R: Ring> Polynomial<R> {
    /// The derivative of this order, over the order's factorial.
    pub(crate) fn taylor_coefficient(&self, order: usize) -> Self {
        match order {
            0 => self.clone(),
            1 => self.derivative(),
            _ => Self::new(
                self.coefficients()
                    .iter()
                    .enumerate()
                    .skip(order)
                    .map(|(k, c)| c.times(&binomials::<R>(k)[order]))
                    .collect(),
            ),
        }
    }
}

impl<R: Ring> EdgeOperator<R> {
    /// The image of two patches, each given by the first coefficients of its expansion in u.
    pub fn apply(&self, expansions: [&[Polynomial<R>]; 2]) -> Polynomial<R> {
        let value = |term: &Term<R>| expansions[term.patch][term.across].taylor_coefficient(term.along) * &term.weight;
        self.terms.iter().fold(Polynomial::zero(), |sum, term| sum + value(term))
    }

    /// The rows of [`EdgeOperator::for_each_entry`], with the coefficients numbered by `column`.
    pub fn rows(
        &self,
        shapes: [Shape; 2],
        degree: usize,
        column: impl Fn(usize, (usize, usize)) -> usize,
    ) -> Vec<Sparse<R>> {
        let mut rows: Vec<Sparse<R>> = Vec::new();
        self.for_each_entry(shapes, degree, |row, patch, index, value| {
            rows.resize_with(rows.len().max(row + 1), Vec::new);
            rows[row].push((column(patch, index), value));
        });
        rows.into_iter().map(sparse::collect).collect()
    }

    /// The matrix of the operator on Bernstein coefficients, as `entry(row, patch, (i, j), value)` for each summand.
    ///
    /// Row k is the coefficient of `v^k (1 - v)^(n - k)` in the image. In that basis a product is a convolution,
    /// so the matrix is banded and its first and last rows are the conditions at the two ends.
    pub fn for_each_entry(
        &self,
        shapes: [Shape; 2],
        degree: usize,
        mut entry: impl FnMut(usize, usize, (usize, usize), R),
    ) {
        let row_degree = |term: &Term<R>| shapes[term.patch].row_length(degree, term.across) - 1;
        let live =
            || self.terms.iter().filter(|t| !t.weight.is_zero() && t.across <= degree && t.along <= row_degree(t));
        let image_degree = live().map(|t| t.weight.deg() as usize + row_degree(t) - t.along).max().unwrap_or(0);
        for term in live() {
            let inner = row_degree(term) - term.along;
            let factor = binomials::<R>(degree)[term.across].times(&binomials::<R>(row_degree(term))[term.along]);
            let weight = term.weight.to_scaled_bernstein(image_degree - inner);
            let (down, right) = (difference_weights::<R>(term.across), difference_weights::<R>(term.along));
            for (j, binomial) in binomials::<R>(inner).iter().enumerate() {
                let front = binomial.times(&factor);
                for (i, a) in down.iter().enumerate() {
                    for (h, b) in right.iter().enumerate() {
                        let scale = front.times(a).times(b);
                        weight
                            .iter()
                            .enumerate()
                            .for_each(|(t, w)| entry(j + t, term.patch, (i, j + h), w.times(&scale)));
                    }
                }
            }
        }
    }
}
