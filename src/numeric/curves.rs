//! The real zeros of polynomials in two variables, sampled for a picture.

use super::sampling::Lattice;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Rational, Ring, quotient_to_f64};
use crate::bernstein::Shape;
use crate::family::eliminant;
use crate::workers::checkpoint;

#[derive(Default)]
pub(crate) struct ZeroSet {
    pub curves: Vec<Vec<[f64; 2]>>,
    pub points: Vec<[f64; 2]>,
}

/// The coefficients by powers of the first and then the second variable, over the largest one.
fn rounded(p: &Multivariate) -> Vec<Vec<f64>> {
    let largest = p.coefficients().max_by_key(|c| c.abs()).cloned().unwrap_or_else(Integer::one);
    let row = |row: &Multivariate| {
        row.in_powers_of(1)
            .coefficients()
            .iter()
            .map(|c| quotient_to_f64(&c.evaluate(&[], Integer::clone), &largest))
            .collect()
    };
    p.in_powers_of(0).coefficients().iter().map(row).collect()
}

fn evaluate(rows: &[Vec<f64>], [x, y]: [f64; 2]) -> f64 {
    checkpoint();
    rows.iter().rev().fold(0.0, |sum, row| sum * x + row.iter().rev().fold(0.0, |sum, c| sum * y + c))
}

/// The curve of one equation on a lattice of so many steps, or the points at which several without a common factor vanish.
pub(crate) fn zero_set(equations: &[Multivariate], window: [[f64; 2]; 2], steps: usize) -> ZeroSet {
    if let [only] = equations {
        // The lattice is a little larger than the window, so that its own border is not drawn.
        let (lattice, rows) = (Lattice::new(Shape::Quad, steps), rounded(only));
        let place =
            |at: &[f64; 2]| [0, 1].map(|c| window[c][0] + (1.06 * at[c] - 0.03) * (window[c][1] - window[c][0]));
        let (positions, values): (Vec<[f64; 3]>, Vec<f64>) =
            lattice.points.iter().map(place).map(|[x, y]| ([x, y, 0.0], evaluate(&rows, [x, y]))).unzip();
        let is_inside = |point: &[f64; 2]| {
            (0..2)
                .all(|c| (point[c] - window[c][0].midpoint(window[c][1])).abs() <= 0.52 * (window[c][1] - window[c][0]))
        };
        let outlines = lattice.outlines(&positions, &values, 0.0);
        let curves =
            outlines.iter().flat_map(|outline| outline.split(|point| !is_inside(point))).filter(|run| run.len() > 1);
        return ZeroSet { curves: curves.map(<[_]>::to_vec).collect(), points: Vec::new() };
    }
    // Each x of a common zero is tried with each y. Floats take two zeros that are close for a third.
    const DIGITS: i64 = 50;
    let [xs, ys] = [0, 1].map(|axis| {
        let [low, high] = window[axis].map(|x| Rational::from_f64(x).unwrap_or_default());
        let roots = eliminant(equations, axis).roots_between(&low, &high);
        roots.iter().map(|root| root.to_digits(DIGITS)).collect::<Vec<_>>()
    });
    let vanishes = |equation: &Multivariate, point: &[Rational; 2]| {
        let size = equation.evaluate(&point.each_ref().map(Rational::abs), |c| Rational::from_integer(c.abs()));
        equation.evaluate(point, |c| Rational::from_integer(c.clone())).abs()
            <= size * Rational::power_of_ten(5 - DIGITS)
    };
    let points = xs.iter().flat_map(|x| ys.iter().map(|y| [x.clone(), y.clone()]));
    let points = points.filter(|point| equations.iter().all(|equation| vanishes(equation, point)));
    ZeroSet { curves: Vec::new(), points: points.map(|point| point.map(|x| x.to_f64())).collect() }
}
