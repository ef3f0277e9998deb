//! The interface basis dual to the Hermite functionals of Section 5, for every branch and degree.

use std::fmt;

use rayon::prelude::*;

use super::{Classification, Completion, EdgeFunction, Generator, Gluing, Labelled, Parameter, generators};
use crate::algebra::{Integer, Polynomial, Rational, Ring, Scaled, clear_denominators, dense};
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
    /// Its value on `[theta, omega]`, if that is the generator of this parameter.
    fn apply(&self, gamma: &Polynomial, [theta, omega]: &[Polynomial<Integer>; 2], parameter: Parameter) -> Rational {
        let normal = |at: &Rational| omega.derivative_at(0, at) / gamma.evaluate(at);
        match self {
            Self::Normal(at) => normal(at),
            Self::Oblique(at) => normal(at) + theta.derivative_at(1, at),
            Self::Theta(order, at) => theta.derivative_at(*order, at),
            Self::Omega(order, at) => omega.derivative_at(*order, at),
            Self::Mu(k) => Rational::from(i64::from(parameter == Parameter::Mu(*k))),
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
fn functionals(classification: &Classification<Rational>, generators: &[Generator], degree: usize) -> Vec<Functional> {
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
pub(crate) fn dual_basis(
    gluing: &Gluing<Rational>,
    generators: &[Generator],
    functionals: &[Functional],
) -> Option<Vec<EdgeFunction>> {
    // Multiples of the generators serve as well, but for the value of a parameter.
    let (factors, integers): (Vec<Rational>, Vec<[Polynomial<Integer>; 2]>) =
        generators.iter().map(|g| Scaled::on_common_factor([&g.theta, &g.omega])).unzip();
    let (size, completion) = (generators.len(), Completion::new(gluing));
    let row = |k: usize| {
        let value = |functional: &Functional| functional.apply(&gluing.gamma, &integers[k], generators[k].parameter);
        let (mut row, denominator) = clear_denominators(&functionals.iter().map(value).collect::<Vec<_>>());
        row.extend((0..size).map(|j| if j == k { denominator.clone() } else { Integer::zero() }));
        row
    };
    let mut rows: Vec<Vec<Integer>> = (0..size).map(row).collect();
    let is_regular = functionals.len() == size && dense::reduce_integers(&mut rows, true).into_iter().eq(0..size);
    let combination = |k: usize| {
        let is_own = |g: &Generator| matches!(functionals[k], Functional::Mu(mu) if g.parameter == Parameter::Mu(mu));
        let own = generators.iter().position(is_own).map_or_else(Rational::one, |g| factors[g].clone());
        let factor = own / Rational::from_integer(rows[k][k].clone());
        let [theta, omega] = [0, 1].map(|part| Scaled {
            factor: factor.clone(),
            integers: Polynomial::combination(rows[k][size..].iter().zip(integers.iter().map(|both| &both[part]))),
        });
        completion.with_omega(theta, omega)
    };
    is_regular.then(|| (0..size).into_par_iter().map(combination).collect())
}

pub(crate) fn hermite_basis(
    gluing: &Gluing<Rational>,
    classification: &Classification<Rational>,
    degree: usize,
) -> Result<Vec<Labelled>> {
    let generators = generators(gluing, classification, degree);
    let functionals = functionals(classification, &generators, degree);
    let functions = dual_basis(gluing, &generators, &functionals).ok_or_else(|| {
        Error::new("the Hermite problem of this interface is not uniquely solvable", "pass --basis parameters")
    })?;
    Ok(functionals
        .iter()
        .zip(functions)
        .map(|(functional, function)| Labelled { label: functional.to_string(), function })
        .collect())
}
