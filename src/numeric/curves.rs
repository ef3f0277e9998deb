//! The real zeros of polynomials in two variables, sampled for a picture.

use super::sampling::Lattice;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Integer, Rational, Ring, Shape, quotient_to_f64};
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
    let [xs, ys] = [0, 1].map(|axis| coordinates(equations, axis, window[axis]));
    let all: Vec<Vec<Vec<f64>>> = equations.iter().map(rounded).collect();
    let vanishes = |rows: &Vec<Vec<f64>>, point: [f64; 2]| {
        let sizes: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|c| c.abs()).collect()).collect();
        evaluate(rows, point).abs() <= 1e-9 * evaluate(&sizes, point.map(f64::abs))
    };
    let points = xs
        .iter()
        .flat_map(|&x| ys.iter().map(move |&y| [x, y]))
        .filter(|&point| all.iter().all(|rows| vanishes(rows, point)));
    ZeroSet { curves: Vec::new(), points: points.collect() }
}

/// Values in a range that include this coordinate of every common zero: the roots of a resultant.
fn coordinates(equations: &[Multivariate], axis: usize, range: [f64; 2]) -> Vec<f64> {
    let [low, high] = range.map(|x| Rational::from_f64(x).unwrap_or_default());
    eliminant(equations, axis).roots_between(&low, &high).iter().map(|root| root.to_f64()).collect()
}
