//! Gauss rules on the elements, with the Bernstein polynomials tabulated at their points.

use std::borrow::Cow;
use std::collections::HashMap;

use rayon::prelude::*;

use crate::bernstein::Shape;
use crate::numeric::element::{bernstein_jets, lattice, quotient};
use crate::numeric::{Element, Spline};

/// At a point: the jets of an element's functions and of its map, and the point's share of the area.
type Sample<'a> = (Cow<'a, [[f64; 6]]>, [[f64; 6]; 2], f64);

/// Points and weights on [0, 1], at least one: the roots of a Legendre polynomial, by Newton's method.
pub(super) fn gauss(points: usize) -> Vec<(f64, f64)> {
    // The first guess has two digits, and each step doubles them.
    const STEPS: usize = 6;
    let (count, n) = (points.max(1), points.max(1) as f64);
    let legendre = |x: f64| {
        let next =
            |(before, value): (f64, f64), k: f64| (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0));
        let (before, value) = (1..count).map(|k| k as f64).fold((1.0, x), next);
        (value, n * (before - x * value) / ((1.0 - x) * (1.0 + x)))
    };
    let node = |k: usize| {
        let guess = -(std::f64::consts::PI * (k as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..STEPS).fold(guess, |x, _| x - legendre(x).0 / legendre(x).1);
        ((x + 1.0) / 2.0, 1.0 / ((1.0 - x) * (1.0 + x) * legendre(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}

/// One point of a rule.
struct Node {
    weight: f64,
    /// The parameter jets of the Bernstein polynomials of the geometry's degree, and of the spline's.
    geometry: Vec<[f64; 6]>,
    basis: Vec<[f64; 6]>,
}

pub(super) struct Quadrature<'a> {
    elements: &'a [Element],
    rules: Vec<Vec<Node>>,
    rule_of: Vec<usize>,
}

/// How many more points the divisors det J and w call for. Gauss rules converge at a rate set by their nearest zero,
/// which their spread over the element places.
fn extra_points(element: &Element) -> usize {
    const ACCURACY: f64 = 1e-12;
    if element.degree == 1 && element.shape == Shape::Triangle && element.weights.is_none() {
        return 0;
    }
    let sizes = lattice(element.shape, element.degree)
        .into_iter()
        .map(|at| element.map_at(at))
        .map(|[x, y]| (x[1] * y[2] - x[2] * y[1]).abs());
    let needed = |sizes: Vec<f64>| {
        let (least, most) = sizes.iter().fold((f64::INFINITY, 0.0f64), |(least, most), &x| (least.min(x), most.max(x)));
        (-ACCURACY.ln() / (2.0 * ((most + least) / (most - least)).acosh())).ceil() as usize
    };
    element.weights.clone().map_or(0, needed).max(needed(sizes.collect())).min(14) + element.degree - 1
}

impl<'a> Quadrature<'a> {
    /// Rules for a function of the user's, with at least this many points. On a coarse mesh it is far from a
    /// polynomial on each element, and more points cost little there.
    pub fn for_function(spline: &'a Spline, least: usize) -> Self {
        const POINTS: usize = 30_000;
        const MOST_ADDED: usize = 10;
        Self::new(spline, (POINTS / spline.elements.len()).isqrt().clamp(least, least + MOST_ADDED))
    }

    /// Rules with this many points in each direction on an affine element.
    pub fn new(spline: &'a Spline, points: usize) -> Self {
        let keys: Vec<_> = spline
            .elements
            .par_iter()
            .map(|element| (element.shape, element.degree, points + extra_points(element)))
            .collect();
        let (mut numbers, mut rules) = (HashMap::new(), Vec::new());
        let mut rule_for = |key @ (shape, degree, points)| {
            *numbers.entry(key).or_insert_with(|| {
                let line = gauss(points);
                // A triangle is a square with one side collapsed.
                let node = |&(u, a): &(f64, f64), &(v, b): &(f64, f64)| {
                    let width = if shape == Shape::Triangle { 1.0 - u } else { 1.0 };
                    let at = [u, v * width];
                    Node {
                        weight: a * b * width,
                        geometry: bernstein_jets(shape, degree, at),
                        basis: bernstein_jets(shape, spline.degree, at),
                    }
                };
                rules.push(line.iter().flat_map(|u| line.iter().map(move |v| node(u, v))).collect());
                rules.len() - 1
            })
        };
        let rule_of = keys.into_iter().map(&mut rule_for).collect();
        Self { elements: &spline.elements, rules, rule_of }
    }

    /// Each point of an element.
    pub fn on(&self, element: usize) -> impl Iterator<Item = Sample<'_>> {
        self.rules[self.rule_of[element]].iter().map(move |node| {
            let map @ [x, y] = self.elements[element].map_jets(&node.geometry);
            let functions = match self.elements[element].weight_jet(&node.geometry) {
                Some(weight) => node.basis.iter().map(|jet| quotient(jet, &weight)).collect(),
                None => Cow::from(&node.basis),
            };
            (functions, map, node.weight * (x[1] * y[2] - x[2] * y[1]).abs())
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_rule_integrates_all_powers_below_twice_its_points() {
        for points in 1..=60 {
            let rule = super::gauss(points);
            assert_eq!(rule.len(), points);
            for power in 0..2 * points as i32 {
                let integral: f64 = rule.iter().map(|(x, weight)| weight * x.powi(power)).sum();
                assert!((integral * f64::from(power + 1) - 1.0).abs() < 3e-14, "{points} points, x^{power}");
            }
        }
    }
}
