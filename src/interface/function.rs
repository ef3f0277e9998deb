//! A C^1 function near the interface: Theorem 1, and its Bernstein coefficients by Corollary 12.

use super::Gluing;
use crate::algebra::{Field, Polynomial, Rational, Ring, Shape, count};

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

impl<F: Field> Trace<F> {
    /// The function with this trace and normal derivative, which satisfy A1 of Theorem 1.
    pub(crate) fn new(gluing: &Gluing<F>, theta: Polynomial<F>, omega: Polynomial<F>) -> Self {
        let (tau, products) = (theta.derivative(), &gluing.products);
        let eta =
            [0, 1].map(|l| (&gluing.alpha[l] * &omega + &products.beta_side[l] * &tau).exact_quotient(&products.beta));
        Self { theta, omega, eta }
    }

    /// The function with these derivatives, which satisfy (5). Its omega is (10).
    pub(crate) fn from_derivatives(gluing: &Gluing<F>, theta: Polynomial<F>, eta: [Polynomial<F>; 2]) -> Self {
        let products = &gluing.products;
        let omega =
            (&products.beta * &eta[0] - &products.beta_side[0] * theta.derivative()).exact_quotient(&gluing.alpha[0]);
        Self { theta, omega, eta }
    }

    pub(crate) fn constant(gluing: &Gluing<F>) -> Self {
        Self::new(gluing, Polynomial::one(), Polynomial::zero())
    }

    /// Corollary 12: the rows i = 0 and i = 1 of the Bernstein coefficients on element `l`.
    pub(crate) fn bernstein_rows(&self, l: usize, shape: Shape, degree: usize) -> [Vec<F>; 2] {
        let first = self.theta.to_bernstein(degree);
        let slopes = self.eta[l].to_bernstein(degree - 1 + shape.sigma());
        let second = first.iter().zip(slopes).map(|(theta, eta)| theta.plus(&eta.over(&count(degree)))).collect();
        [first, second]
    }
}

/// A basis function of the interface, with the parameter or functional that it belongs to.
#[derive(Clone, Debug)]
pub(crate) struct Labelled<F> {
    pub label: String,
    pub trace: Trace<F>,
}
