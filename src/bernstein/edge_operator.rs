//! Linear differential operators on two patches along their sides u = 0, with polynomial weights.

use super::{Shape, difference_weights};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Polynomial, Ring, binomial, without_common_zeros, without_content, zeros};
use crate::workers::checkpoint;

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
                self.coefficients().iter().enumerate().skip(order).map(|(k, c)| c.times(&binomial(k, order))).collect(),
            ),
        }
    }
}

impl<R: Ring> EdgeOperator<R> {
    /// The image of two patches, each given by the first coefficients of its expansion in u.
    pub fn apply(&self, expansions: [&[Polynomial<R>]; 2]) -> Polynomial<R> {
        let mut image = Polynomial::zero();
        for term in &self.terms {
            match &expansions[term.patch][term.across] {
                row if term.along == 0 => image.add_product(row, &term.weight),
                row => image.add_product(&row.taylor_coefficient(term.along), &term.weight),
            }
        }
        image
    }

    pub fn map<S: Ring>(&self, image: impl Fn(&R) -> S) -> EdgeOperator<S> {
        let term = |&Term { patch, across, along, ref weight }: &Term<R>| Term {
            patch,
            across,
            along,
            weight: weight.map(&image),
        };
        EdgeOperator { terms: self.terms.iter().map(term).collect() }
    }

    /// The terms that are not zero at this degree, each with the degree in v of its row of coefficients.
    fn live_terms(&self, shapes: [Shape; 2], degree: usize) -> impl Iterator<Item = (&Term<R>, usize)> {
        let live = self.terms.iter().filter(move |term| !term.weight.is_zero() && term.across <= degree);
        let with_degrees = live.map(move |term| (term, shapes[term.patch].row_length(degree, term.across) - 1));
        with_degrees.filter(|(term, row_degree)| term.along <= *row_degree)
    }

    /// The number of rows of [`EdgeOperator::matrix`], the implied ones too.
    pub fn height(&self, shapes: [Shape; 2], degree: usize) -> usize {
        let length = |(term, row_degree): (&Term<R>, usize)| term.weight.coefficients().len() + row_degree - term.along;
        self.live_terms(shapes, degree).map(length).max().unwrap_or(0)
    }

    /// The rows of [`EdgeOperator::matrix`], with the coefficients numbered by `column`.
    pub fn rows(
        &self,
        shapes: [Shape; 2],
        degree: usize,
        implied: usize,
        column: impl Fn(usize, (usize, usize)) -> usize,
    ) -> Vec<Sparse<R>> {
        let (width, depth) = (degree + 1, self.terms.iter().map(|term| term.across.min(degree) + 1).max().unwrap_or(0));
        let place = |patch: usize, (i, j): (usize, usize)| (patch * depth + i) * width + j;
        let sparse = |row: Vec<R>| {
            let terms = row.into_iter().enumerate().filter(|term| !term.1.is_zero());
            sparse::collect(terms.map(|(k, value)| (column(k / width / depth, (k / width % depth, k % width)), value)))
        };
        self.matrix(shapes, degree, implied, 2 * depth * width, place).into_iter().map(sparse).collect()
    }

    /// The matrix of the operator on Bernstein coefficients, without the `implied` rows in its middle. Of its `width`
    /// columns, a patch's coefficient (i, j) has the one that `column` says.
    ///
    /// Row k is the coefficient of `v^k (1 - v)^(n - k)` in the image. In that basis a product is a convolution,
    /// so the matrix is banded and its first and last rows are the conditions at the two ends.
    pub fn matrix(
        &self,
        shapes: [Shape; 2],
        degree: usize,
        implied: usize,
        width: usize,
        column: impl Fn(usize, (usize, usize)) -> usize,
    ) -> Vec<Vec<R>> {
        let length = self.height(shapes, degree);
        let kept = length.saturating_sub(implied);
        let (before, after) = (kept / 2, kept / 2 + implied);
        let mut rows: Vec<Vec<R>> = (0..kept).map(|_| zeros(width)).collect();
        for (term, row_degree) in self.live_terms(shapes, degree) {
            checkpoint();
            let inner = row_degree - term.along;
            let factor = binomial::<R>(degree, term.across).times(&binomial(row_degree, term.along));
            let weight = term.weight.to_scaled_bernstein(length - 1 - inner);
            let (down, right) = (difference_weights::<R>(term.across), difference_weights::<R>(term.along));
            for j in 0..=inner {
                let front = binomial::<R>(inner, j).times(&factor);
                for (i, a) in down.iter().enumerate() {
                    for (h, b) in right.iter().enumerate() {
                        let (scale, column) = (front.times(a).times(b), column(term.patch, (i, j + h)));
                        for (k, w) in (j..).zip(&weight) {
                            if k < before || k >= after {
                                rows[if k < before { k } else { k - implied }][column].add_product(w, &scale);
                            }
                        }
                    }
                }
            }
        }
        rows
    }
}

impl EdgeOperator<Integer> {
    /// The operator with the same kernel whose weights have no common factor.
    pub fn in_lowest_terms(self) -> Self {
        self.without_common_zeros().with_weights(without_content)
    }

    /// The same, but a number may still divide all weights.
    pub fn without_common_zeros(self) -> Self {
        self.with_weights(without_common_zeros)
    }

    fn with_weights(mut self, change: fn(&mut [Polynomial<Integer>])) -> Self {
        let taken = self.terms.iter_mut().map(|term| std::mem::replace(&mut term.weight, Polynomial::zero()));
        let mut weights: Vec<_> = taken.collect();
        change(&mut weights);
        self.terms.iter_mut().zip(weights).for_each(|(term, weight)| term.weight = weight);
        self
    }
}
