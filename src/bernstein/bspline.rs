//! Splines in one variable, as polynomial pieces that each have their own parameter in [0, 1].

use std::cmp::Ordering;

use crate::algebra::{Field, Polynomial, Rational, Ring, binomials, count, dense, ratio};

/// A non-decreasing knot vector and the degree of its B-splines.
#[derive(Clone, Debug, PartialEq)]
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
        let breaks: Vec<Rational> = (0..=pieces).map(|k| ratio(k, pieces)).collect();
        Self::open(degree, &breaks, |_| degree + 1 - multiplicity)
    }

    /// Those of the Bernstein polynomials.
    pub fn bezier(degree: usize) -> Self {
        Self::uniform(degree, 1, 1)
    }

    /// The splines on these increasing breaks that have so many equal derivatives, the value among them, at each inner one.
    pub fn open(degree: usize, breaks: &[Rational], shared: impl Fn(usize) -> usize) -> Self {
        let repeats =
            |k: usize| (degree + 1).saturating_sub(if k == 0 || k + 1 == breaks.len() { 0 } else { shared(k) });
        let knots = breaks.iter().enumerate().flat_map(|(k, at)| std::iter::repeat_n(at.clone(), repeats(k)));
        Self::new(degree, knots.collect()).expect("the breaks increase")
    }

    pub fn all(&self) -> &[Rational] {
        &self.knots
    }

    /// The ends of the pieces.
    pub fn breaks(&self) -> Vec<Rational> {
        self.spans.iter().map(|&span| &self.knots[span]).chain([&self.knots[self.dimension()]]).cloned().collect()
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
        self.basis_along(self.spans[piece], &self.parameter(piece))
    }

    fn basis_along(&self, span: usize, t: &Polynomial) -> (usize, Vec<Polynomial>) {
        let mut basis = vec![Polynomial::one()];
        for degree in 1..=self.degree {
            let mut next = vec![Polynomial::zero(); degree + 1];
            for (k, lower) in basis.iter().enumerate() {
                let (start, end) = (&self.knots[span + 1 + k - degree], &self.knots[span + 1 + k]);
                let rising = (t - Polynomial::constant(start.clone())).divided(&(end - start)) * lower;
                next[k] = &next[k] + lower - &rising;
                next[k + 1] = rising;
            }
            basis = next;
        }
        (span - self.degree, basis)
    }

    /// The Bézier extraction between each two of these breaks, which include the knots, in a degree at least their own.
    pub fn extractions(&self, breaks: &[Rational], degree: usize) -> Vec<Extraction> {
        let between = |ends: &[Rational]| {
            let t = Polynomial::new(vec![ends[0].clone(), &ends[1] - &ends[0]]);
            let (first, basis) = self.basis_along(self.spans[self.piece_at(&ends[0])], &t);
            (first, basis.iter().map(|spline| spline.to_bernstein(degree)).collect())
        };
        breaks.windows(2).map(between).collect()
    }

    fn piece_at(&self, t: &Rational) -> usize {
        self.spans.partition_point(|&span| self.knots[span] <= *t).max(1) - 1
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
        let piece = self.piece_at(t);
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
pub(crate) type Extraction<R = Rational> = (usize, Vec<Vec<R>>);

/// The rows of Bernstein coefficients of one piece of a tensor-product spline, whose row index goes with u.
pub(crate) fn extract_tensor<R: Ring>(
    rows: &[&[R]],
    (first_u, in_u): &Extraction<R>,
    (first_v, in_v): &Extraction<R>,
) -> Vec<Vec<R>> {
    let along: Vec<Vec<R>> =
        rows[*first_u..][..in_u.len()].iter().map(|row| dense::combination(&row[*first_v..], in_v)).collect();
    dense::transposed(in_u).iter().map(|weights| dense::combination(weights, &along)).collect()
}
