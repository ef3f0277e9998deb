//! The sides of elements, as Bézier curves.

use super::{Point, Vector};
use crate::algebra::{Polynomial, Rational, Ring, ratio};

/// A Bézier curve by its control points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Curve(pub Vec<Point>);

/// The two corresponding control points of two curves that lie farthest apart.
pub(crate) struct Gap {
    pub points: [Point; 2],
    pub distance_squared: Rational,
}

impl Curve {
    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub fn start(&self) -> &Point {
        &self.0[0]
    }

    pub fn end(&self) -> &Point {
        &self.0[self.degree()]
    }

    pub fn chord_squared(&self) -> Rational {
        self.start().distance_squared(self.end())
    }

    pub fn polynomials(&self) -> Vec<Polynomial> {
        let coordinate = |c: usize| self.0.iter().map(|point| point.0[c].clone()).collect::<Vec<_>>();
        (0..self.start().0.len()).map(|c| Polynomial::from_bernstein(&coordinate(c))).collect()
    }

    pub fn evaluate(&self, t: &Rational) -> Point {
        Point(self.polynomials().iter().map(|p| p.evaluate(t)).collect())
    }

    pub fn tangent(&self, t: &Rational) -> Vector {
        Vector(self.polynomials().iter().map(|p| p.derivative().evaluate(t)).collect())
    }

    /// The same curve with at least this degree.
    pub fn raised(&self, degree: usize) -> Self {
        if degree <= self.degree() {
            return self.clone();
        }
        let coordinates: Vec<Vec<Rational>> = self.polynomials().iter().map(|p| p.to_bernstein(degree)).collect();
        Self((0..=degree).map(|j| Point(coordinates.iter().map(|c| c[j].clone()).collect())).collect())
    }

    /// The uniformly parameterized segment between the same ends, in the same degree.
    pub fn chord(&self) -> Self {
        Self(vec![self.start().clone(), self.end().clone()]).raised(self.degree())
    }

    /// Whether both are the same parameterized curve, whatever their stored degrees.
    pub fn coincides(&self, other: &Self) -> bool {
        if self.degree() == other.degree() { self == other } else { self.polynomials() == other.polynomials() }
    }

    pub fn gap(&self, other: &Self) -> Gap {
        let pairs = self.raised(other.degree()).0.into_iter().zip(other.raised(self.degree()).0);
        let gaps = pairs.map(|(a, b)| Gap { distance_squared: a.distance_squared(&b), points: [a, b] });
        gaps.max_by(|a, b| a.distance_squared.cmp(&b.distance_squared)).expect("a curve has control points")
    }

    pub fn contains(&self, point: &Point) -> bool {
        let offsets = self.polynomials().into_iter().zip(&point.0).map(|(p, x)| p - Polynomial::constant(x.clone()));
        let common = offsets.fold(Polynomial::zero(), |common, p| common.gcd(&p));
        common.is_zero() || !common.roots_on_edge().is_empty()
    }

    /// Whether `other` runs along this curve. By Bézout's theorem, distinct curves cannot share this many points.
    pub fn covers(&self, other: &Self) -> bool {
        let samples = self.degree() * other.degree() + 2;
        (0..=samples).all(|k| self.contains(&other.evaluate(&ratio(k, samples))))
    }

    /// An upper bound, tight to the precision of floats, on the squared distance to a point.
    pub fn distance_squared_at_most(&self, point: &Point) -> Rational {
        const SAMPLES: usize = 16;
        const ZOOMS: usize = 18;
        let offsets: Vec<Polynomial> =
            self.polynomials().into_iter().zip(&point.0).map(|(p, x)| p - Polynomial::constant(x.clone())).collect();
        let rounded: Vec<Vec<f64>> =
            offsets.iter().map(|p| p.coefficients().iter().map(Rational::to_f64).collect()).collect();
        let distance =
            |t: f64| rounded.iter().map(|p| p.iter().rev().fold(0.0, |value, c| value * t + c).powi(2)).sum::<f64>();
        let (mut best, mut reach) = (0.5, 0.5);
        for _ in 0..ZOOMS {
            let samples =
                (0..=SAMPLES).map(|k| (best + reach * (2.0 * k as f64 / SAMPLES as f64 - 1.0)).clamp(0.0, 1.0));
            best = samples.min_by(|&s, &t| distance(s).total_cmp(&distance(t))).unwrap_or(best);
            reach *= 2.0 / SAMPLES as f64;
        }
        self.evaluate(&Rational::from_f64(best).unwrap_or_default()).distance_squared(point)
    }
}
