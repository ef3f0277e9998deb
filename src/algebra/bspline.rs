//! Splines in one variable, as polynomial pieces that each have their own parameter in [0, 1].

use std::cmp::Ordering;

use super::{Field, Polynomial, Rational, Ring, binomials, count, dense, ratio};

/// A non-decreasing knot vector and the degree of its B-splines.
#[derive(Clone, Debug)]
pub(crate) struct Knots {
    pub degree: usize,
    knots: Vec<Rational>,
    /// For each piece, the index of the last knot at its start.
    spans: Vec<usize>,
}

impl Knots {
    /// `None` unless the knots are sorted and leave at least one piece.
    pub fn new(degree: usize, knots: Vec<Rational>) -> Option<Self> {
        let spans: Vec<usize> = (degree..knots.len().checked_sub(degree + 1)?)
            .filter(|&s| knots[s].cmp(&knots[s + 1]) == Ordering::Less)
            .collect();
        (knots.is_sorted() && !spans.is_empty()).then_some(Self { degree, knots, spans })
    }

    /// Equal pieces of [0, 1], with inner knots of this multiplicity.
    pub fn uniform(degree: usize, pieces: usize, multiplicity: usize) -> Self {
        let repeats = |k: usize| if k == 0 || k == pieces { degree + 1 } else { multiplicity };
        let knots = (0..=pieces).flat_map(|k| std::iter::repeat_n(ratio(k, pieces), repeats(k))).collect();
        Self::new(degree, knots).expect("uniform knots are sorted")
    }

    /// The number of B-splines.
    pub fn dimension(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    pub fn piece_count(&self) -> usize {
        self.spans.len()
    }

    pub fn greville(&self, k: usize) -> Rational {
        self.knots[k + 1..=k + self.degree].iter().fold(Rational::zero(), |sum, t| sum + t).over(&count(self.degree))
    }

    /// The global parameter as a polynomial in that of a piece.
    pub fn parameter(&self, piece: usize) -> Polynomial {
        let span = self.spans[piece];
        Polynomial::new(vec![self.knots[span].clone(), &self.knots[span + 1] - &self.knots[span]])
    }

    fn local(&self, piece: usize, t: &Rational) -> Rational {
        let parameter = self.parameter(piece);
        (t - parameter.coefficient(0)) / parameter.coefficient(1)
    }

    /// The index of the first B-spline that lives on a piece, and all of those there, by Cox and de Boor's recursion.
    pub fn basis_on(&self, piece: usize) -> (usize, Vec<Polynomial>) {
        let (span, t) = (self.spans[piece], self.parameter(piece));
        let mut basis = vec![Polynomial::one()];
        for degree in 1..=self.degree {
            let mut next = vec![Polynomial::zero(); degree + 1];
            for (k, lower) in basis.iter().enumerate() {
                let (start, end) = (&self.knots[span + 1 + k - degree], &self.knots[span + 1 + k]);
                let rising = (&t - Polynomial::constant(start.clone())).divided(&(end - start)) * lower;
                next[k] = &next[k] + lower - &rising;
                next[k + 1] = rising;
            }
            basis = next;
        }
        (span - self.degree, basis)
    }

    /// The same B-splines by their Bernstein coefficients: the Bézier extraction of a piece.
    pub fn extraction(&self, piece: usize) -> Extraction {
        let (first, basis) = self.basis_on(piece);
        (first, basis.iter().map(|spline| spline.to_bernstein(self.degree)).collect())
    }

    /// The pieces of the spline with these coefficients.
    pub fn pieces(&self, coefficients: &[Rational]) -> Vec<Polynomial> {
        let piece = |piece: usize| {
            let (first, basis) = self.basis_on(piece);
            basis.iter().zip(&coefficients[first..]).fold(Polynomial::zero(), |sum, (spline, c)| sum + spline.scaled(c))
        };
        (0..self.piece_count()).map(piece).collect()
    }

    /// The coefficients of a spline of this space: each is the blossom of a piece at the B-spline's inner knots.
    pub fn coefficients(&self, pieces: &[Polynomial]) -> Vec<Rational> {
        let weights = binomials::<Rational>(self.degree);
        let coefficient = |k: usize| {
            let piece = self.spans.partition_point(|&span| span < k);
            let factor = |t: &Rational| Polynomial::new(vec![Rational::one(), self.local(piece, t)]);
            let symmetric =
                self.knots[k + 1..=k + self.degree].iter().fold(Polynomial::one(), |product, t| product * factor(t));
            let terms = pieces[piece].coefficients().iter().zip(symmetric.coefficients()).zip(&weights);
            terms.fold(Rational::zero(), |sum, ((c, e), weight)| sum + c * e / weight)
        };
        (0..self.dimension()).map(coefficient).collect()
    }

    /// A derivative of every B-spline at a point of the domain.
    pub fn values(&self, t: &Rational, order: usize) -> Vec<Rational> {
        let piece = self.spans.partition_point(|&span| self.knots[span] <= *t).max(1) - 1;
        let (first, basis) = self.basis_on(piece);
        let (at, scale) = (self.local(piece, t), self.parameter(piece).coefficient(1).power(order));
        let mut values = vec![Rational::zero(); self.dimension()];
        values[first..]
            .iter_mut()
            .zip(basis)
            .for_each(|(value, spline)| *value = spline.nth_derivative(order).evaluate(&at) / &scale);
        values
    }
}

/// The first B-spline on a piece, and the Bernstein coefficients of each that lives there.
pub(crate) type Extraction = (usize, Vec<Vec<Rational>>);

/// The rows of Bernstein coefficients of one piece of a tensor-product spline, whose row index goes with u.
pub(crate) fn extract_tensor(
    rows: &[&[Rational]],
    (first_u, in_u): &Extraction,
    (first_v, in_v): &Extraction,
) -> Vec<Vec<Rational>> {
    let along: Vec<Vec<Rational>> =
        rows[*first_u..][..in_u.len()].iter().map(|row| dense::combination(&row[*first_v..], in_v)).collect();
    dense::transposed(in_u).iter().map(|weights| dense::combination(weights, &along)).collect()
}
