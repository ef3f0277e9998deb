//! One element in floats: its map, the chain rule through it, and its inverse.

use std::ops::{Add, Div, Mul, Sub};

use super::Taylor;
use crate::algebra::Rational;
use crate::bernstein::{Patch, Shape};
use crate::element::Net;
use crate::space::Jet;
use crate::workers::checkpoint;

/// The parameter jets of all Bernstein polynomials at a point.
pub(super) fn bernstein_jets(shape: Shape, degree: usize, [u, v]: [f64; 2]) -> Vec<[f64; 6]> {
    let (u, v, one) = (Taylor::<6>::variable(0, u), Taylor::variable(1, v), Taylor::constant(1.0));
    bernstein(shape, degree, [u, v], one).iter().map(|series| series.jet().entries().map(|x| *x)).collect()
}

pub(super) fn bernstein_values(shape: Shape, degree: usize, at: [f64; 2]) -> Vec<f64> {
    bernstein(shape, degree, at.map(Taylor::<1>::constant), Taylor::constant(1.0))
        .iter()
        .map(|series| series.0[0])
        .collect()
}

fn bernstein<const LEN: usize>(
    shape: Shape,
    degree: usize,
    [u, v]: [Taylor<LEN>; 2],
    one: Taylor<LEN>,
) -> Vec<Taylor<LEN>> {
    // x^k / k!, so that a product of them lacks only the factorial of the degree.
    let powers = |x: Taylor<LEN>| {
        (0..=degree)
            .scan(one, |power, k| Some(std::mem::replace(power, (*power * x).scaled(1.0 / (k + 1) as f64))))
            .collect::<Vec<_>>()
    };
    let factorial: f64 = (1..=degree).map(|k| k as f64).product();
    let (us, vs) = (powers(u), powers(v));
    if shape == Shape::Triangle {
        let rest = powers(one + -u + -v);
        return shape.indices(degree).map(|(i, j)| (us[i] * vs[j]).scaled(factorial) * rest[degree - i - j]).collect();
    }
    let univariate = |own: &[Taylor<LEN>], rest: Vec<Taylor<LEN>>| {
        (0..=degree).map(|i| own[i].scaled(factorial) * rest[degree - i]).collect::<Vec<_>>()
    };
    let (in_u, in_v) = (univariate(&us, powers(one + -u)), univariate(&vs, powers(one + -v)));
    shape.indices(degree).map(|(i, j)| in_u[i] * in_v[j]).collect()
}

/// The parameter jet of the polynomial with these coefficients.
pub(super) fn combine(coefficients: &[f64], jets: &[[f64; 6]]) -> [f64; 6] {
    coefficients.iter().zip(jets).fold([0.0; 6], |sum, (c, jet)| std::array::from_fn(|k| sum[k] + c * jet[k]))
}

pub(super) fn inner(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums let the compiler use vector instructions.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (x, y)| std::array::from_fn(|k| sums[k] + x[k] * y[k]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum::<f64>()
}

/// The jet by x and y of a function with the parameter jet `f`, under the map with the parameter jets `x` and `y`.
pub(super) fn chain_rule<T>([x, y]: &[[T; 6]; 2], f: &[T; 6]) -> Jet<T>
where
    T: Add<Output = T> + Sub<Output = T> + Clone,
    for<'a> &'a T: Mul<&'a T, Output = T> + Div<&'a T, Output = T>,
{
    let determinant = &x[1] * &y[2] - &x[2] * &y[1];
    let (u_x, v_y, minus_u_y, minus_v_x) =
        (&y[2] / &determinant, &x[1] / &determinant, &x[2] / &determinant, &y[1] / &determinant);
    let pull = |by_u: &T, by_v: &T| [by_u * &u_x - by_v * &minus_v_x, by_v * &v_y - by_u * &minus_u_y];
    let gradient = pull(&f[1], &f[2]);
    let [uu, uv, vv] = [3, 4, 5].map(|k| f[k].clone() - (&gradient[0] * &x[k] + &gradient[1] * &y[k]));
    let ([ux, uy], [vx, vy]) = (pull(&uu, &uv), pull(&uv, &vv));
    let ([xx, xy], [_, yy]) = (pull(&ux, &vx), pull(&uy, &vy));
    Jet { value: f[0].clone(), gradient, hessian: [xx, xy, yy] }
}

/// The parameter jet of a quotient.
pub(super) fn quotient<T>(p: &[T; 6], w: &[T; 6]) -> [T; 6]
where
    T: Sub<Output = T> + Clone,
    for<'a> &'a T: Mul<&'a T, Output = T> + Div<&'a T, Output = T>,
{
    let value = &p[0] / &w[0];
    let slopes = [1, 2].map(|k| &(p[k].clone() - &value * &w[k]) / &w[0]);
    let [uu, uv, vv] = [(3, 0, 0), (4, 0, 1), (5, 1, 1)]
        .map(|(k, a, b)| &(p[k].clone() - &value * &w[k] - &slopes[a] * &w[1 + b] - &slopes[b] * &w[1 + a]) / &w[0]);
    let [u, v] = slopes;
    [value, u, v, uu, uv, vv]
}

/// An element's net, rounded after its first point was moved to the origin.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub shape: Shape,
    pub degree: usize,
    pub origin: [f64; 3],
    /// Times the weights, if there are any.
    pub coordinates: Vec<Vec<f64>>,
    pub weights: Option<Vec<f64>>,
}

impl Element {
    pub fn new(net: &Net) -> Self {
        checkpoint();
        let (corner, moved) = (net.corner(0), net.at_origin());
        let round = |patch: &Patch| patch.values().iter().map(Rational::to_f64).collect();
        Self {
            shape: net.shape(),
            degree: net.degree(),
            origin: std::array::from_fn(|c| corner.0.get(c).map_or(0.0, Rational::to_f64)),
            coordinates: moved.coordinates().iter().map(round).collect(),
            weights: net.weight().map(round),
        }
    }

    /// The weight function where the Bernstein polynomials of the net have these values.
    pub fn weight_from(&self, values: &[f64]) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| inner(weights, values))
    }

    /// The parameter jet of the weight function, from those of the Bernstein polynomials of the net.
    pub fn weight_jet(&self, jets: &[[f64; 6]]) -> Option<[f64; 6]> {
        self.weights.as_ref().map(|weights| combine(weights, jets))
    }

    /// The parameter jets of the functions of a degree on this element: Bernstein polynomials over the weight function.
    pub fn function_jets(&self, degree: usize, at: [f64; 2]) -> Vec<[f64; 6]> {
        let mut jets = bernstein_jets(self.shape, degree, at);
        if let Some(weights) = &self.weights {
            let weight = combine(weights, &bernstein_jets(self.shape, self.degree, at));
            jets.iter_mut().for_each(|jet| *jet = quotient(jet, &weight));
        }
        jets
    }

    /// One coordinate of the control point at a position, less the origin.
    pub fn offset(&self, c: usize, position: usize) -> f64 {
        self.coordinates[c][position] / self.weights.as_ref().map_or(1.0, |weights| weights[position])
    }

    pub fn point(&self, at: [f64; 2]) -> [f64; 3] {
        self.point_from(&bernstein_values(self.shape, self.degree, at))
    }

    /// The point at which the Bernstein polynomials of the net have these values.
    pub fn point_from(&self, values: &[f64]) -> [f64; 3] {
        checkpoint();
        let weight = self.weight_from(values);
        std::array::from_fn(|c| {
            self.origin[c] + self.coordinates.get(c).map_or(0.0, |coordinate| inner(coordinate, values) / weight)
        })
    }

    /// The parameter jets of x and y, less the origin.
    pub fn map_jets(&self, jets: &[[f64; 6]]) -> [[f64; 6]; 2] {
        checkpoint();
        let numerators = [0, 1].map(|c| combine(&self.coordinates[c], jets));
        self.weight_jet(jets).map_or(numerators, |weight| numerators.map(|jet| quotient(&jet, &weight)))
    }

    pub fn map_at(&self, at: [f64; 2]) -> [[f64; 6]; 2] {
        self.map_jets(&bernstein_jets(self.shape, self.degree, at))
    }

    pub fn position(&self, map: &[[f64; 6]; 2]) -> [f64; 2] {
        [0, 1].map(|c| self.origin[c] + map[c][0])
    }

    /// The least and greatest x and y of the control points.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        [0, 1].map(|c| {
            [f64::min, f64::max]
                .map(|pick| self.origin[c] + (0..self.coordinates[c].len()).map(|k| self.offset(c, k)).fold(0.0, pick))
        })
    }

    /// How far off a point may be and still count as on the element: rounding, and a little more.
    pub fn tolerance(&self) -> f64 {
        let [[left, right], [bottom, top]] = self.bounds();
        1e-10 * (right - left).max(top - bottom) + 8.0 * f64::EPSILON * self.origin[0].abs().max(self.origin[1].abs())
    }

    fn clamp(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let excess = if self.shape == Shape::Triangle { (u + v - 1.0).max(0.0) / 2.0 } else { 0.0 };
        [u - excess, v - excess].map(|t| t.clamp(0.0, 1.0))
    }

    /// The parameters of a point of the element, by Newton's method from the nearest points of a lattice.
    pub fn invert(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        const STARTS: usize = 6;
        const STEPS: usize = 40;
        let (target, tolerance) = ([0, 1].map(|c| point[c] - self.origin[c]), self.tolerance());
        let miss = |map: &[[f64; 6]; 2]| [0, 1].map(|c| target[c] - map[c][0]);
        let distance = |at: [f64; 2]| match miss(&self.map_at(at)) {
            [dx, dy] => dx.hypot(dy),
        };
        let mut starts: Vec<(f64, [f64; 2])> =
            lattice(self.shape, 3 * self.degree - if self.weights.is_some() { 0 } else { 2 })
                .into_iter()
                .map(|at| (distance(at), at))
                .collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts.into_iter().take(STARTS).find_map(|(_, mut at)| {
            for _ in 0..STEPS {
                let map @ [x, y] = self.map_at(at);
                let ([dx, dy], determinant) = (miss(&map), x[1] * y[2] - x[2] * y[1]);
                let next = self.clamp([
                    at[0] + (dx * y[2] - dy * x[2]) / determinant,
                    at[1] + (dy * x[1] - dx * y[1]) / determinant,
                ]);
                let step = (next[0] - at[0]).hypot(next[1] - at[1]);
                // At a corner where det J vanishes there is no step.
                if step.is_nan() {
                    break;
                }
                at = next;
                if step < 1e-15 {
                    break;
                }
            }
            (distance(at) <= tolerance).then_some(at)
        })
    }
}

/// The points (i / n, j / n) of the domain, in the order of the coefficients.
pub(super) fn lattice(shape: Shape, n: usize) -> Vec<[f64; 2]> {
    shape.indices(n).map(|(i, j)| [i as f64 / n as f64, j as f64 / n as f64]).collect()
}
