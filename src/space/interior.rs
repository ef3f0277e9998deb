//! The functions inside an element, and the correction that makes the others vanish at the inner points.
//!
//! The points are fixed in the parameter domain, so none of this depends on the geometry.

use crate::algebra::{Rational, Ring, dense, dot, ratio};
use crate::bernstein::{Knots, Shape};

pub(super) struct Interior {
    /// The index of each free coefficient.
    pub labels: Vec<(usize, usize)>,
    pub points: Vec<[Rational; 2]>,
    /// The element's coefficients of each interior function.
    pub functions: Vec<Vec<Rational>>,
    /// For a nodal basis, what gives the value at each point from the element's coefficients.
    evaluations: Option<Vec<Vec<Rational>>>,
}

impl Interior {
    pub fn is_nodal(&self) -> bool {
        self.evaluations.is_some()
    }

    /// The functions as given or, with `evaluations`, their combinations that are dual to the points.
    /// `None` if the points are not unisolvent.
    pub fn new(
        labels: Vec<(usize, usize)>,
        points: Vec<[Rational; 2]>,
        mut functions: Vec<Vec<Rational>>,
        evaluations: Option<Vec<Vec<Rational>>>,
    ) -> Option<Self> {
        if let Some(evaluations) = &evaluations {
            let values =
                functions.iter().map(|function| evaluations.iter().map(|row| dot(row, function)).collect()).collect();
            functions = dense::inverse(values)?.iter().map(|weights| dense::combination(weights, &functions)).collect();
        }
        Some(Self { labels, points, functions, evaluations })
    }

    /// The Bernstein polynomials at distance 2 or more from the sides, at their domain points (36).
    pub fn of_triangle(degree: usize, nodal: bool) -> Self {
        let shape = Shape::Triangle;
        let labels: Vec<_> = shape.indices(degree).filter(|&(i, j)| i >= 2 && j >= 2 && i + j + 2 <= degree).collect();
        let points: Vec<[Rational; 2]> = labels.iter().map(|&(i, j)| [ratio(i, degree), ratio(j, degree)]).collect();
        let functions =
            labels.iter().map(|&(i, j)| dense::unit(shape.size(degree), shape.position(degree, i, j))).collect();
        let evaluations =
            nodal.then(|| points.iter().map(|at| shape.bernstein(degree, at).values().to_vec()).collect());
        Self::new(labels, points, functions, evaluations).expect("a principal lattice is unisolvent")
    }

    /// The tensor products of all B-splines but two at each end, at their Greville points.
    pub fn of_square(knots: &Knots, nodal: bool) -> Self {
        let size = knots.dimension();
        let inner = || 2..size - 2;
        let values: Vec<Vec<Rational>> = inner().map(|k| knots.values(&knots.greville(k), 0)).collect();
        let mut splines: Vec<Vec<Rational>> = inner().map(|k| dense::unit(size, k)).collect();
        if nodal {
            let collocation = inner().map(|k| values.iter().map(|row| row[k].clone()).collect()).collect();
            let inverse =
                dense::inverse(collocation).expect("Greville points satisfy the Schoenberg-Whitney condition");
            splines = inverse.iter().map(|weights| dense::combination(weights, &splines)).collect();
        }
        let labels: Vec<_> = inner().flat_map(|i| inner().map(move |j| (i, j))).collect();
        let products = |factors: &[Vec<Rational>]| {
            let product = |&(i, j): &(usize, usize)| {
                factors[i - 2].iter().flat_map(|a| factors[j - 2].iter().map(move |b| a * b)).collect()
            };
            labels.iter().map(product).collect::<Vec<Vec<Rational>>>()
        };
        let points = labels.iter().map(|&(i, j)| [knots.greville(i), knots.greville(j)]).collect();
        Self { functions: products(&splines), evaluations: nodal.then(|| products(&values)), points, labels }
    }

    /// In a nodal basis, subtracts the interior functions that interpolate this one at the inner points.
    pub fn correct(&self, coefficients: &mut [Rational]) {
        let values: Vec<Rational> =
            self.evaluations.iter().flatten().map(|row| dot(row, coefficients.iter()).negated()).collect();
        for (value, function) in values.iter().zip(&self.functions).filter(|(value, _)| !value.is_zero()) {
            coefficients.iter_mut().zip(function).for_each(|(c, f)| c.add_product(value, f));
        }
    }
}
