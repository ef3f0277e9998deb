//! The interface basis dual to the Hermite functionals of Section 5, for every branch and degree.

use std::fmt;

use rayon::prelude::*;

use super::{Classification, Generator, Gluing, Labelled, Parameter, Trace, generators};
use crate::algebra::{Field, Polynomial, Rational, Ring, dense};
use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Functional {
    /// A derivative of this order of theta, at a point.
    Theta(usize, Rational),
    Omega(usize, Rational),
    /// The parameter mu_1 or mu_2, counted from 0.
    Mu(usize),
    /// The derivative along the normal itself, omega over gamma, at a point.
    Normal(Rational),
    /// The derivative along the sum of the normal and the tangent, at a point.
    Oblique(Rational),
}

impl Functional {
    fn apply<F: Field>(&self, gluing: &Gluing<F>, generator: &Generator<F>) -> F {
        let normal = |at: &F| generator.omega.evaluate(at).over(&gluing.gamma.evaluate(at));
        match self {
            Self::Normal(at) => normal(&F::from_rational(at)),
            Self::Oblique(at) => {
                normal(&F::from_rational(at)).plus(&generator.theta.derivative().evaluate(&F::from_rational(at)))
            }
            Self::Theta(order, at) => generator.theta.nth_derivative(*order).evaluate(&F::from_rational(at)),
            Self::Omega(order, at) => generator.omega.nth_derivative(*order).evaluate(&F::from_rational(at)),
            Self::Mu(k) => F::from_i64(i64::from(generator.parameter == Parameter::Mu(*k))),
        }
    }
}

impl fmt::Display for Functional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, order, at) = match self {
            Self::Theta(order, at) => ("theta", *order, at),
            Self::Omega(order, at) => ("omega", *order, at),
            Self::Normal(at) => ("dn", 0, at),
            Self::Oblique(at) => ("dn+dt", 0, at),
            Self::Mu(k) => return Parameter::Mu(*k).fmt(f),
        };
        if order <= 2 { write!(f, "{name}{}({at})", "'".repeat(order)) } else { write!(f, "{name}^({order})({at})") }
    }
}

/// Inner points of the edge, symmetric about its middle: 1/2; 1/3, 2/3; 1/3, 1/2, 2/3; 1/4, 1/3, 2/3, 3/4; ...
fn inner_points(count: usize) -> Vec<Rational> {
    let mirrored = (3..).take(count / 2).flat_map(|n| [Rational::new(1, n), Rational::new(n - 1, n)]);
    let mut points: Vec<Rational> = mirrored.chain((count % 2 == 1).then(|| Rational::new(1, 2))).collect();
    points.sort();
    points
}

/// The functionals (32) in the order of Example 4. Every branch has the same ones at the two ends,
/// and what it has beyond the generic parabola goes to inner points, as in Example 5.
fn functionals<F: Field>(
    classification: &Classification<F>,
    generators: &[Generator<F>],
    degree: usize,
) -> Vec<Functional> {
    let is_parabola = matches!(classification, Classification::Parabola(_));
    let mu_count = if is_parabola { 2 } else { 0 };
    let omega_count = generators.iter().filter(|g| matches!(g.parameter, Parameter::Omega(_))).count();
    let theta_count = generators.len() - omega_count - mu_count;
    let theta_orders = (degree - 1) / 2;
    let omega_orders = theta_orders.saturating_sub(1);
    let at_ends = |orders: usize| {
        [0, 1].into_iter().flat_map(move |end| (0..orders).map(move |order| (order, Rational::from(end))))
    };
    let omega_points = match omega_count - 2 * omega_orders {
        2 if is_parabola && degree % 2 == 1 => vec![Rational::new(1, 3), Rational::new(1, 2)],
        count => inner_points(count),
    };
    let mut all: Vec<Functional> = at_ends(theta_orders).map(|(order, end)| Functional::Theta(order, end)).collect();
    all.extend(at_ends(omega_orders).map(|(order, end)| Functional::Omega(order, end)));
    all.extend(inner_points(theta_count - 2 * theta_orders).into_iter().map(|at| Functional::Theta(0, at)));
    all.extend(omega_points.into_iter().map(|at| Functional::Omega(0, at)));
    all.extend((0..mu_count).map(Functional::Mu));
    all
}

/// The combinations of the generators that are dual to the functionals; `None` if the problem is not uniquely solvable.
pub(crate) fn dual_basis<F: Field>(
    gluing: &Gluing<F>,
    generators: &[Generator<F>],
    functionals: &[Functional],
) -> Option<Vec<Trace<F>>> {
    let values =
        generators.iter().map(|g| functionals.iter().map(|functional| functional.apply(gluing, g)).collect()).collect();
    let combination = |weights: Vec<F>| {
        let terms = || weights.iter().zip(generators).filter(|(weight, _)| !weight.is_zero());
        let theta = terms().fold(Polynomial::zero(), |sum, (weight, g)| sum + g.theta.scaled(weight));
        let omega = terms().fold(Polynomial::zero(), |sum, (weight, g)| sum + g.omega.scaled(weight));
        Trace::new(gluing, theta, omega)
    };
    Some(dense::inverse(values)?.into_par_iter().map(combination).collect())
}

pub(crate) fn hermite_basis<F: Field>(
    gluing: &Gluing<F>,
    classification: &Classification<F>,
    degree: usize,
) -> Result<Vec<Labelled<F>>> {
    let generators = generators(gluing, classification, degree);
    let functionals = functionals(classification, &generators, degree);
    let traces = dual_basis(gluing, &generators, &functionals).ok_or_else(|| {
        Error::new("the Hermite problem of this interface is not uniquely solvable", "pass --basis parameters")
    })?;
    Ok(functionals
        .iter()
        .zip(traces)
        .map(|(functional, trace)| Labelled { label: functional.to_string(), trace })
        .collect())
}
