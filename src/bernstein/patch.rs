//! Polynomials in two variables in Bernstein form, on the unit triangle or the unit square.

use std::ops::{Index, IndexMut};

use crate::algebra::{Field, Polynomial, Rational, Ring, binomial, binomials, dot, restrict_curve, zeros};

/// The parameter domain of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    /// `u, v >= 0` and `u + v <= 1`, with polynomials of a total degree.
    Triangle,
    /// The unit square, with polynomials of a degree in each variable.
    Quad,
}

impl Shape {
    /// The paper's sigma: 1 for a quadrilateral, 0 for a triangle.
    pub(crate) fn sigma(self) -> usize {
        usize::from(self == Self::Quad)
    }

    pub(crate) fn name(self) -> &'static str {
        ["triangle", "quadrilateral"][self.sigma()]
    }

    /// The corners of the domain, counterclockwise.
    pub(crate) fn corners(self) -> &'static [[usize; 2]] {
        match self {
            Self::Triangle => &[[0, 0], [1, 0], [0, 1]],
            Self::Quad => &[[0, 0], [1, 0], [1, 1], [0, 1]],
        }
    }

    pub(crate) fn row_length(self, degree: usize, i: usize) -> usize {
        degree + 1 - i * (1 - self.sigma())
    }

    /// Where the coefficient (i, j) stands when the rows follow one another.
    pub(crate) fn position(self, degree: usize, i: usize, j: usize) -> usize {
        i * (degree + 1) - (1 - self.sigma()) * (i * i - i) / 2 + j
    }

    /// The number of coefficients.
    pub(crate) fn size(self, degree: usize) -> usize {
        self.position(degree, degree + 1, 0)
    }

    pub(crate) fn indices(self, degree: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..=degree).flat_map(move |i| (0..self.row_length(degree, i)).map(move |j| (i, j)))
    }

    /// The factor of the Bernstein polynomial (i, j) before its powers of u, v and their complements.
    pub(crate) fn weights<R: Ring>(self, degree: usize) -> Patch<R> {
        let outer = binomials::<R>(degree);
        let row = |i| {
            binomials::<R>(self.row_length(degree, i) - 1)
                .into_iter()
                .map(|inner| inner.times(&outer[i]))
                .collect::<Vec<R>>()
        };
        Patch::new(self, degree, (0..=degree).flat_map(row).collect())
    }

    /// The values of all Bernstein polynomials at a point.
    pub(crate) fn bernstein<R: Ring>(self, degree: usize, [u, v]: &[R; 2]) -> Patch<R> {
        let powers =
            |x: R| std::iter::successors(Some(R::one()), |p| Some(p.times(&x))).take(degree + 1).collect::<Vec<R>>();
        let (us, vs, weights) = (powers(u.clone()), powers(v.clone()), self.weights::<R>(degree));
        let rests = match self {
            Self::Triangle => [powers(R::one().minus(u).minus(v)), Vec::new()],
            Self::Quad => [powers(R::one().minus(u)), powers(R::one().minus(v))],
        };
        Patch::from_fn(self, degree, |i, j| {
            let front = weights[(i, j)].times(&us[i]).times(&vs[j]);
            match self {
                Self::Triangle => front.times(&rests[0][degree - i - j]),
                Self::Quad => front.times(&rests[0][degree - i]).times(&rests[1][degree - j]),
            }
        })
    }
}

/// The Bernstein coefficients `b_ij` of a polynomial on a triangle or a square: `i` goes with u, `j` with v.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Patch<T = Rational> {
    shape: Shape,
    degree: usize,
    values: Vec<T>,
}

impl<T> Patch<T> {
    pub(crate) fn new(shape: Shape, degree: usize, values: Vec<T>) -> Self {
        assert_eq!(values.len(), shape.size(degree));
        Self { shape, degree, values }
    }

    pub(crate) fn from_fn(shape: Shape, degree: usize, mut value: impl FnMut(usize, usize) -> T) -> Self {
        let mut values = Vec::with_capacity(shape.size(degree));
        (0..=degree).for_each(|i| values.extend((0..shape.row_length(degree, i)).map(|j| value(i, j))));
        Self { shape, degree, values }
    }

    /// The parameter domain.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The degree of the Bernstein basis.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The rows `i = 0, ..., degree`.
    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        (0..=self.degree).map(|i| self.row(i))
    }

    pub(crate) fn row(&self, i: usize) -> &[T] {
        &self.values[self.shape.position(self.degree, i, 0)..][..self.shape.row_length(self.degree, i)]
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.values[self.shape.position(self.degree, i, 0)..][..self.shape.row_length(self.degree, i)]
    }

    pub(crate) fn values(&self) -> &[T] {
        &self.values
    }

    /// The coefficient at a corner of [`Shape::corners`], which is the value there.
    pub(crate) fn corner(&self, corner: usize) -> &T {
        let [i, j] = self.shape.corners()[corner];
        &self[(i * self.degree, j * self.degree)]
    }

    pub(crate) fn map<S>(&self, image: impl FnMut(&T) -> S) -> Patch<S> {
        Patch { shape: self.shape, degree: self.degree, values: self.values.iter().map(image).collect() }
    }
}

impl<T> Index<(usize, usize)> for Patch<T> {
    type Output = T;
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.row(i)[j]
    }
}

impl<T> IndexMut<(usize, usize)> for Patch<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.row_mut(i)[j]
    }
}

impl<R: Ring> Patch<R> {
    pub(crate) fn zero(shape: Shape, degree: usize) -> Self {
        Self { shape, degree, values: zeros(shape.size(degree)) }
    }

    /// The value at the parameters `[u, v]`.
    pub fn evaluate(&self, at: &[R; 2]) -> R {
        dot(&self.values, self.shape.bernstein(self.degree, at).values())
    }

    /// The coefficient of `u^order`, a polynomial in v: the Taylor expansion at the side u = 0.
    pub(crate) fn across(&self, order: usize) -> Polynomial<R> {
        if order > self.degree {
            return Polynomial::zero();
        }
        let length = self.shape.row_length(self.degree, order);
        let differences: Vec<R> = match order {
            0 => return Polynomial::from_bernstein(self.row(0)),
            1 => self.row(1).iter().zip(self.row(0)).map(|(a, b)| a.minus(b)).collect(),
            _ => {
                let weights = difference_weights::<R>(order);
                (0..length).map(|j| dot(&weights, (0..=order).map(|i| &self[(i, j)]))).collect()
            }
        };
        Polynomial::from_bernstein(differences).into_scaled(&binomial(self.degree, order))
    }

    /// The same polynomial in powers of u, whose coefficients are polynomials in v.
    pub(crate) fn to_powers(&self) -> Polynomial<Polynomial<R>> {
        Polynomial::new((0..=self.degree).map(|order| self.across(order)).collect())
    }

    /// The least degree of a Bernstein basis that holds this polynomial.
    pub(crate) fn true_degree(&self) -> usize {
        if self.across(0).degree() == Some(self.degree) {
            return self.degree;
        }
        let powers = self.to_powers();
        let degrees = powers.coefficients().iter().enumerate().filter_map(|(a, p)| Some((a, p.degree()?)));
        degrees.map(|(a, b)| if self.shape == Shape::Quad { a.max(b) } else { a + b }).max().unwrap_or(0)
    }

    /// The polynomial on the part of its domain with these corners, in the order of [`Shape::corners`].
    /// A part of the square must be a rectangle in its own orientation.
    pub(crate) fn restricted(&self, corners: &[[R; 2]]) -> Self {
        let n = self.degree;
        if self.shape == Shape::Quad {
            let rows: Vec<Vec<R>> =
                self.rows().map(|row| restrict_curve(row, &corners[0][1], &corners[2][1])).collect();
            let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect::<Vec<R>>();
            let columns: Vec<Vec<R>> =
                (0..=n).map(|j| restrict_curve(&column(j), &corners[0][0], &corners[2][0])).collect();
            return Self::from_fn(self.shape, n, |i, j| columns[j][i].clone());
        }
        // The coefficient (i, j) is the blossom at i copies of corner 1, j of corner 2 and the rest of corner 0.
        let chain = |start: Self, corner: &[R; 2]| {
            let step = |patch: &Self| (patch.degree > 0).then(|| patch.casteljau_step(corner));
            std::iter::successors(Some(start), step).collect::<Vec<Self>>()
        };
        let last = |patch: Self| (0..patch.degree).fold(patch, |p, _| p.casteljau_step(&corners[0])).values.remove(0);
        let rows = chain(self.clone(), &corners[1]).into_iter().flat_map(|row| chain(row, &corners[2]));
        Self::new(self.shape, n, rows.map(last).collect())
    }

    fn casteljau_step(&self, [u, v]: &[R; 2]) -> Self {
        let rest = R::one().minus(u).minus(v);
        Self::from_fn(Shape::Triangle, self.degree - 1, |i, j| {
            dot([&rest, u, v], [&self[(i, j)], &self[(i + 1, j)], &self[(i, j + 1)]])
        })
    }
}

impl<F: Field> Patch<F> {
    /// The inverse of [`Patch::to_powers`], in a basis whose degree is high enough.
    pub(crate) fn from_powers(shape: Shape, degree: usize, powers: &Polynomial<Polynomial<F>>) -> Self {
        let pascal: Vec<Vec<F>> = (0..=degree).map(binomials).collect();
        let mut patch = Self::zero(shape, degree);
        for (a, along) in powers.coefficients().iter().enumerate().filter(|(_, p)| !p.is_zero()) {
            let row = along.divided(&pascal[degree][a]).to_bernstein(shape.row_length(degree, a) - 1);
            for (i, j) in shape.indices(degree).filter(|&(i, _)| i >= a) {
                patch[(i, j)].add_product(&pascal[i][a], &row[j]);
            }
        }
        patch
    }

    /// The same polynomial in a basis of another degree, which is at least its true degree.
    pub(crate) fn with_degree(&self, degree: usize) -> Self {
        if degree == self.degree { self.clone() } else { Self::from_powers(self.shape, degree, &self.to_powers()) }
    }
}

/// The weights of the entries 0..=order in a forward difference of that order.
pub(crate) fn difference_weights<R: Ring>(order: usize) -> Vec<R> {
    let signed = |(i, weight): (usize, R)| if (order - i) % 2 == 1 { weight.negated() } else { weight };
    binomials::<R>(order).into_iter().enumerate().map(signed).collect()
}
