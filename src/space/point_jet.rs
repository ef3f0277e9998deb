//! The derivatives by x and y of an element's functions at one point, as linear forms in their coefficients.
//!
//! A jet g in x and y pulls back to the jet `w (g o F)` in u and v. That map is linear and triangular, and is inverted.

use std::collections::HashMap;
use std::rc::Rc;

use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Rational, Ring, binomials, dense, dot};
use crate::bernstein::{Patch, Shape, difference_weights};
use crate::element::Net;

/// The terms of a series in two variables up to a total order.
type Series<T = Rational> = Patch<T>;

fn product(a: &Series, b: &Series) -> Series {
    let (order, mut sum): (_, Series) = (a.degree(), Series::zero(Shape::Triangle, a.degree()));
    for (i, j) in Shape::Triangle.indices(order).filter(|&index| !a[index].is_zero()) {
        Shape::Triangle
            .indices(order - i - j)
            .for_each(|(k, l)| sum[(i + k, j + l)].add_product(&a[(i, j)], &b[(k, l)]));
    }
    sum
}

fn quotient(a: &Series, b: &Series) -> Series {
    let mut result = a.clone();
    for (i, j) in Shape::Triangle.indices(a.degree()) {
        let lower = (0..=i).flat_map(|k| (0..=j).map(move |l| (k, l))).skip(1);
        let known = lower.fold(Rational::zero(), |sum, (k, l)| sum + &b[(k, l)] * &result[(i - k, j - l)]);
        result[(i, j)] = (&a[(i, j)] - known) / &b[(0, 0)];
    }
    result
}

/// Each Taylor coefficient in u and v at a point, as a form in the Bernstein coefficients by their position.
fn taylor_forms(shape: Shape, degree: usize, [u, v]: &[Rational; 2], order: usize) -> Series<Sparse<Rational>> {
    let form = |a: usize, b: usize| {
        if a > degree || b >= shape.row_length(degree, a) {
            return Vec::new();
        }
        let along = shape.row_length(degree, a) - 1;
        let values: Vec<((usize, usize), Rational)> = match shape {
            Shape::Triangle => {
                let lower = shape.bernstein(degree - a - b, &[u.clone(), v.clone()]);
                shape.indices(lower.degree()).zip(lower.values().iter().cloned()).collect()
            }
            Shape::Quad => {
                let [in_u, in_v] =
                    [(degree - a, u), (degree - b, v)].map(|(n, t)| shape.bernstein(n, &[Rational::zero(), t.clone()]));
                in_u.row(0)
                    .iter()
                    .enumerate()
                    .flat_map(|(i, x)| in_v.row(0).iter().enumerate().map(move |(j, y)| ((i, j), x * y)))
                    .collect()
            }
        };
        let factor = &binomials::<Rational>(degree)[a] * &binomials::<Rational>(along)[b];
        let (down, right) = (difference_weights::<Rational>(a), difference_weights::<Rational>(b));
        let mut terms = Vec::new();
        for ((i, j), value) in values.into_iter().filter(|found| !found.1.is_zero()) {
            for (k, l) in (0..=a).flat_map(|k| (0..=b).map(move |l| (k, l))) {
                terms.push((shape.position(degree, i + k, j + l), &value * &factor * &down[k] * &right[l]));
            }
        }
        sparse::collect(terms)
    };
    Series::from_fn(Shape::Triangle, order, form)
}

/// A shape, a degree, a point and an order.
type Request = (Shape, usize, [Rational; 2], usize);

/// The Taylor forms that have been needed. Most points are corners, so few are.
#[derive(Default)]
pub(super) struct Forms(HashMap<Request, Rc<Series<Sparse<Rational>>>>);

impl Forms {
    fn get(&mut self, shape: Shape, degree: usize, at: &[Rational; 2], order: usize) -> Rc<Series<Sparse<Rational>>> {
        self.0
            .entry((shape, degree, at.clone(), order))
            .or_insert_with(|| taylor_forms(shape, degree, at, order).into())
            .clone()
    }
}

pub(super) struct PointJet {
    /// For the coefficient of each `x^a y^b`, the factor of each Taylor coefficient of the numerator.
    inverse: Series<Vec<Rational>>,
    forms: Rc<Series<Sparse<Rational>>>,
}

impl PointJet {
    /// For the functions of a degree, with these two coordinates as x and y. `None` unless they chart the point.
    pub fn new(
        net: &Net,
        chart: [usize; 2],
        at: &[Rational; 2],
        degree: usize,
        order: usize,
        known: &mut Forms,
    ) -> Option<Self> {
        let of_net = known.get(net.shape(), net.degree(), at, order);
        let expand = |patch: &Patch| {
            of_net.map(|form| dot(form.iter().map(|term| &term.1), form.iter().map(|term| &patch.values()[term.0])))
        };
        let one = || Series::new(Shape::Triangle, order, dense::unit(Shape::Triangle.size(order), 0));
        let weight = net.weight().map(expand);
        let [x, y] = chart.map(|c| {
            let mut offset =
                weight.iter().fold(expand(&net.coordinates()[c]), |numerator, weight| quotient(&numerator, weight));
            offset[(0, 0)] = Rational::zero();
            offset
        });
        let powers = |start: Series, factor: &Series, last: usize| {
            (0..last).fold(vec![start], |mut all, k| {
                all.push(product(&all[k], factor));
                all
            })
        };
        let rows = powers(weight.unwrap_or_else(one), &x, order).into_iter().enumerate();
        let pullbacks: Vec<Vec<Rational>> =
            rows.flat_map(|(a, start)| powers(start, &y, order - a)).map(|series| series.values().to_vec()).collect();
        let inverse = Series::new(Shape::Triangle, order, dense::inverse(dense::transposed(&pullbacks))?);
        Some(Self { inverse, forms: known.get(net.shape(), degree, at, order) })
    }

    /// The Taylor coefficient of `x^a y^b`, as terms that may repeat a position.
    pub fn coefficient(&self, index: (usize, usize)) -> impl Iterator<Item = (usize, Rational)> {
        let parts = self.inverse[index].iter().zip(self.forms.values()).filter(|part| !part.0.is_zero());
        parts.flat_map(|(factor, form)| form.iter().map(move |(position, share)| (*position, share * factor)))
    }
}
