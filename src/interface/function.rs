//! A C^1 function near the interface: Theorem 1, and its Bernstein coefficients by Corollary 12.

use std::sync::OnceLock;

use super::Gluing;
use crate::algebra::{Integer, Polynomial, Rational, Scaled, Shape, binomial, least_common_multiple};

/// What a C^1 function is on an interface: `f_l(u, v) = theta(v) + u eta_l(v) + O(u^2)`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace<F = Rational> {
    /// The values along the edge.
    pub theta: Polynomial<F>,
    /// gamma times the derivative along the normal `(dF/dv)^perp`, which is not a unit vector.
    pub omega: Polynomial<F>,
    /// df_l/du on the edge, for each of the two elements.
    pub eta: [Polynomial<F>; 2],
}

/// A [`Trace`] in the form in which it is built. Its fractions are reduced only if someone reads them.
#[derive(Clone, Debug)]
pub(crate) struct EdgeFunction {
    pub theta: Scaled,
    pub omega: Scaled,
    pub eta: [Scaled; 2],
    trace: OnceLock<Box<Trace>>,
}

/// The gluing functions by which two parts of a function give the third.
pub(crate) struct Completion {
    alpha: [Scaled; 2],
    beta_side: [Scaled; 2],
    pub beta: Scaled,
}

impl Completion {
    pub fn new(gluing: &Gluing<Rational>) -> Self {
        let [alpha, beta_side] =
            [&gluing.alpha, &gluing.products.beta_side].map(|both| both.each_ref().map(Scaled::new));
        Self { alpha, beta_side, beta: Scaled::new(&gluing.products.beta) }
    }

    /// The function with this trace and normal derivative, which satisfy A1 of Theorem 1.
    pub fn with_omega(&self, theta: Scaled, omega: Scaled) -> EdgeFunction {
        let tau = theta.mapped(Polynomial::derivative);
        let eta = [0, 1].map(|l| (&self.alpha[l] * &omega + &self.beta_side[l] * &tau).exact_quotient(&self.beta));
        EdgeFunction { theta, omega, eta, trace: OnceLock::new() }
    }

    /// The function that is 0 at v = 0 and has these derivatives, which satisfy (5). Its omega is (10).
    pub fn with_derivatives(&self, tau: &Scaled, eta: [Scaled; 2]) -> EdgeFunction {
        let omega = (&self.beta * &eta[0] - &self.beta_side[0] * tau).exact_quotient(&self.alpha[0]);
        EdgeFunction { theta: tau.integral(), omega, eta, trace: OnceLock::new() }
    }
}

impl EdgeFunction {
    pub fn trace(&self) -> &Trace {
        self.trace.get_or_init(|| {
            let [theta, omega] = [&self.theta, &self.omega].map(Scaled::to_polynomial);
            Box::new(Trace { theta, omega, eta: self.eta.each_ref().map(Scaled::to_polynomial) })
        })
    }

    /// Corollary 12: for each element the rows i = 0 and i = 1 of the Bernstein coefficients, and their denominator.
    pub fn bernstein_rows(&self, shapes: [Shape; 2], degree: usize) -> ([[Vec<Integer>; 2]; 2], Integer) {
        let (factor, [theta, eta @ ..]) = Scaled::on_common_factor([&self.theta, &self.eta[0], &self.eta[1]]);
        // Every binomial coefficient of the degree divides this.
        let whole = least_common_multiple((2..=degree).map(Integer::from));
        let bernstein = |p: &Polynomial<Integer>, n: usize, multiple: &Integer| {
            let mut row = p.scaled(multiple).to_scaled_bernstein(n);
            row.iter_mut().enumerate().for_each(|(j, c)| *c *= whole.exact_quotient(&binomial(n, j)));
            row
        };
        let first = bernstein(&theta, degree, &(factor.numerator() * Integer::from(degree)));
        let rows = [0, 1].map(|l| {
            let mut second = bernstein(&eta[l], degree - 1 + shapes[l].sigma(), &factor.numerator());
            second.iter_mut().zip(&first).for_each(|(slope, value)| *slope += value);
            [first.clone(), second]
        });
        (rows, factor.denominator() * whole * Integer::from(degree))
    }
}

/// A basis function of the interface, with the parameter or functional that it belongs to.
#[derive(Clone, Debug)]
pub(crate) struct Labelled {
    pub label: String,
    pub function: EdgeFunction,
}
