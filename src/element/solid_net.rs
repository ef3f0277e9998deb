//! The control net of a cell, and its map as seen from one of its faces.

use super::Point;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Rational, Ring, clear_denominators, dense, dot, ratio};
use crate::bernstein::{Frame, Reference, Triple};

/// A point of a cell's parameter domain.
pub(crate) type Parameters = [Rational; 3];

/// The three coordinates of a map, in powers of u, v and w.
pub(crate) type Map = [Multivariate; 3];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SolidNet {
    pub solid: Reference,
    pub degree: usize,
    /// In the order of [`Reference::indices`].
    pub points: Vec<Point>,
}

fn cross<R: Ring>(a: &[R; 3], b: &[R; 3]) -> [R; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(p, q)| a[p].times(&b[q]).minus(&a[q].times(&b[p])))
}

/// The determinant of a map's derivative, and the inverse of the derivative times it.
pub(crate) struct Jacobian<R = Multivariate> {
    pub determinant: R,
    /// Row a is the gradient of parameter a.
    pub adjugate: [[R; 3]; 3],
}

impl<R: Ring> Jacobian<R> {
    /// From the derivatives by u, v and w.
    pub fn new([u, v, w]: &[[R; 3]; 3]) -> Self {
        let adjugate = [cross(v, w), cross(w, u), cross(u, v)];
        Self { determinant: dot(u, &adjugate[0]), adjugate }
    }
}

impl Jacobian {
    /// That of a map, up to this power of u.
    pub fn of_map(map: &Map, highest: usize) -> Self {
        let Self { determinant, adjugate } =
            Self::new(&[0, 1, 2].map(|axis| map.each_ref().map(|x| x.derivative(axis).truncated(highest))));
        Self {
            determinant: determinant.truncated(highest),
            adjugate: adjugate.map(|row| row.map(|entry| entry.truncated(highest))),
        }
    }
}

/// The maps of some nets in their frames, with one factor that makes all coefficients integers.
pub(crate) fn integer_maps<const N: usize>(nets: [(&SolidNet, Frame); N]) -> [Map; N] {
    let all = nets.iter().flat_map(|(net, _)| &net.points).flat_map(|point| &point.0);
    let mut integers = clear_denominators(all).0.into_iter();
    nets.map(|(net, frame)| {
        let (solid, degree) = (net.solid, net.degree);
        let own: Vec<Integer> = integers.by_ref().take(3 * net.points.len()).collect();
        let taylor: Vec<_> = solid.indices(degree).map(|power| (power, solid.taylor(degree, power))).collect();
        [0, 1, 2].map(|c| {
            let at = |term: &(Triple, Integer)| &own[3 * solid.position(degree, frame.original(degree, term.0)) + c];
            Multivariate::of_powers(
                taylor
                    .iter()
                    .map(|(power, terms)| (*power, dot(terms.iter().map(at), terms.iter().map(|term| &term.1)))),
            )
        })
    })
}

/// The equispaced points of a degree, in the order of the coefficients.
pub(crate) fn lattice(solid: Reference, degree: usize) -> impl Iterator<Item = Parameters> {
    solid.indices(degree).map(move |index| index.map(|i| ratio(i, degree)))
}

/// The matrix from the values at the [`lattice`] to the Bernstein coefficients.
pub(crate) fn interpolation(solid: Reference, degree: usize) -> Vec<Vec<Rational>> {
    dense::inverse(lattice(solid, degree).map(|at| solid.bernstein(degree, &at)).collect())
        .expect("the lattice determines a polynomial of its degree")
}

impl SolidNet {
    pub fn at(&self, index: Triple) -> &Point {
        &self.points[self.solid.position(self.degree, index)]
    }

    pub fn corner(&self, corner: usize) -> &Point {
        self.at(self.solid.corners()[corner].map(|c| c * self.degree))
    }

    fn combination(&self, weights: &[Rational]) -> Point {
        Point((0..3).map(|c| dot(weights, self.points.iter().map(|point| &point.0[c]))).collect())
    }

    pub fn evaluate(&self, at: &Parameters) -> Point {
        self.combination(&self.solid.bernstein(self.degree, at))
    }

    /// The net whose points are these combinations of this one's.
    pub(crate) fn transformed(&self, matrix: &[Vec<Rational>]) -> Self {
        Self { points: matrix.iter().map(|row| self.combination(row)).collect(), ..*self }
    }

    /// The points of the face u = 0 of a frame at the lattice of a degree.
    pub(crate) fn on_face(&self, frame: Frame, degree: usize) -> impl Iterator<Item = Point> {
        let at = move |(j, k)| frame.original(degree, [0, j, k]).map(|i| ratio(i, degree));
        self.solid.shape().indices(degree).map(move |index| self.evaluate(&at(index)))
    }

    /// The control points of that face.
    pub(crate) fn face_net(&self, frame: Frame) -> impl Iterator<Item = &Point> {
        self.solid.shape().indices(self.degree).map(move |(j, k)| self.at(frame.original(self.degree, [0, j, k])))
    }
}
