//! The sides of elements, as Bézier curves.

use super::{Point, Vector};
use crate::algebra::{Polynomial, Rational, Ring, count, ratio};

/// A Bézier curve by its control points, and their weights if it is rational.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Curve {
    pub points: Vec<Point>,
    pub weights: Option<Vec<Rational>>,
}

/// The two corresponding points of two curves that lie farthest apart.
pub(crate) struct Gap {
    pub points: [Point; 2],
    pub distance_squared: Rational,
}

impl Gap {
    pub fn widest(pairs: impl IntoIterator<Item = (Point, Point)>) -> Self {
        let gaps = pairs.into_iter().map(|(a, b)| Self { distance_squared: a.distance_squared(&b), points: [a, b] });
        gaps.max_by(|a, b| a.distance_squared.cmp(&b.distance_squared)).expect("a curve has points")
    }
}

impl Curve {
    pub fn segment(start: &Point, end: &Point) -> Self {
        Self { points: vec![start.clone(), end.clone()], weights: None }
    }

    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    pub fn start(&self) -> &Point {
        &self.points[0]
    }

    pub fn end(&self) -> &Point {
        &self.points[self.degree()]
    }

    pub fn chord_squared(&self) -> Rational {
        self.start().distance_squared(self.end())
    }

    fn weight(&self) -> Polynomial {
        self.weights.as_deref().map_or_else(Polynomial::one, Polynomial::from_bernstein)
    }

    /// The coordinates less those of a point, times the weight function.
    fn offsets(&self, origin: &Point) -> Vec<Polynomial> {
        let coefficient = |c: usize, j: usize| {
            self.weights.iter().fold(&self.points[j].0[c] - &origin.0[c], |x, weights| x * &weights[j])
        };
        let coordinate = |c: usize| (0..=self.degree()).map(|j| coefficient(c, j)).collect::<Vec<_>>();
        (0..origin.0.len()).map(|c| Polynomial::from_bernstein(coordinate(c))).collect()
    }

    pub fn evaluate(&self, t: &Rational) -> Point {
        let weight = self.weight().evaluate(t);
        self.start().moved(&Vector(self.offsets(self.start()).iter().map(|p| p.evaluate(t) / &weight).collect()))
    }

    /// The derivative of a polynomial curve.
    pub fn tangent(&self, t: &Rational) -> Vector {
        Vector(self.offsets(self.start()).iter().map(|p| p.derivative().evaluate(t)).collect())
    }

    /// The control points of a polynomial curve in at least this degree.
    fn raised(&self, degree: usize) -> Vec<Point> {
        if degree <= self.degree() {
            return self.points.clone();
        }
        let offsets: Vec<Vec<Rational>> = self.offsets(self.start()).iter().map(|p| p.to_bernstein(degree)).collect();
        (0..=degree).map(|j| self.start().moved(&Vector(offsets.iter().map(|c| c[j].clone()).collect()))).collect()
    }

    /// Whether both are the same parameterized curve, whatever their stored degrees and weights.
    pub fn coincides(&self, other: &Self) -> bool {
        if self.degree() == other.degree() && self.weights == other.weights {
            return self.points == other.points;
        }
        let speed = |curve: &Self| (&curve.points[1].0[0] - &curve.start().0[0]) * count::<Rational>(curve.degree());
        if self.weights.is_none() && other.weights.is_none() && speed(self) != speed(other) {
            return false;
        }
        let cleared = |a: &Self, b: &Self| a.offsets(self.start()).iter().map(|p| p * b.weight()).collect::<Vec<_>>();
        cleared(self, other) == cleared(other, self)
    }

    /// Between control points or, if there are weights, between enough points of the curves to tell them apart.
    pub fn gap(&self, other: &Self) -> Gap {
        if self.weights.is_none() && other.weights.is_none() {
            return Gap::widest(self.raised(other.degree()).into_iter().zip(other.raised(self.degree())));
        }
        let steps = self.degree() + other.degree();
        Gap::widest((0..=steps).map(|k| ratio(k, steps)).map(|t| (self.evaluate(&t), other.evaluate(&t))))
    }

    pub fn contains(&self, point: &Point) -> bool {
        let common = self.offsets(point).iter().fold(Polynomial::zero(), |common, p| common.gcd(p));
        common.is_zero() || !common.roots_on_edge().is_empty()
    }

    /// Whether `other` runs along this curve. By Bézout's theorem, distinct curves cannot share this many points.
    pub fn covers(&self, other: &Self) -> bool {
        let samples = self.degree() * other.degree() + 2;
        (0..=samples).all(|k| self.contains(&other.evaluate(&ratio(k, samples))))
    }

    /// True only if the point is farther than this from the curve: it lies beyond all control points, along the chord
    /// or across it.
    pub fn is_surely_farther(&self, point: &Point, distance: &Rational) -> bool {
        let chord = self.start().to(self.end());
        let offsets: Vec<Vector> = self.points.iter().map(|control| point.to(control)).collect();
        let slack = chord.0.iter().fold(Rational::zero(), |sum, x| sum + x.abs()) * distance;
        [Vector::cross, Vector::dot].into_iter().any(|measure| {
            let heights: Vec<Rational> = offsets.iter().map(|offset| measure(&chord, offset)).collect();
            heights.iter().all(|height| height.sign() == heights[0].sign() && height.abs() > slack)
        })
    }

    /// An upper bound, tight to the precision of floats, on the squared distance to a point.
    pub fn distance_squared_at_most(&self, point: &Point) -> Rational {
        const SAMPLES: usize = 16;
        const ZOOMS: usize = 18;
        let round = |p: &Polynomial| p.coefficients().iter().map(Rational::to_f64).collect::<Vec<f64>>();
        let (offsets, weight): (Vec<_>, _) = (self.offsets(point).iter().map(round).collect(), round(&self.weight()));
        let square = |p: &[f64], t: f64| p.iter().rev().fold(0.0, |value, c| value * t + c).powi(2);
        let distance = |t: f64| offsets.iter().map(|p| square(p, t)).sum::<f64>() / square(&weight, t);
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
