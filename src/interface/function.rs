//! A C^1 function near the interface: Theorem 1, and its Bernstein coefficients by Corollary 12.

use std::sync::OnceLock;

use super::Gluing;
use crate::algebra::{Integer, Polynomial, Rational, Ring, Scaled, binomial, dot, least_common_multiple};
use crate::bernstein::Shape;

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
    /// For each element, alpha_l and beta_l over beta's factor: their common factor, and their integers.
    sides: [(Rational, [Polynomial<Integer>; 2]); 2],
    /// alpha_1 again, and beta, with coprime integers.
    divisors: [Scaled; 2],
}

impl Completion {
    pub fn new(gluing: &Gluing<Rational>) -> Self {
        let [alpha, beta_side] =
            [&gluing.alpha, &gluing.products.beta_side].map(|both| both.each_ref().map(Scaled::new));
        let beta = Scaled::new(&gluing.products.beta);
        // Only their ratios matter, and a factor of 1 costs no gcd.
        let [alpha, beta_side] =
            [alpha, beta_side].map(|both| both.map(|p| Scaled { factor: p.factor / &beta.factor, ..p }));
        let sides = [0, 1].map(|l| Scaled::on_common_factor([&alpha[l], &beta_side[l]]));
        let [first, _] = alpha;
        Self { sides, divisors: [first, beta.integers.into()] }
    }

    /// The function with this trace and normal derivative, which satisfy A1 of Theorem 1.
    pub fn with_omega(&self, theta: Scaled, omega: Scaled) -> EdgeFunction {
        let (factor, [of_theta, of_omega]) = Scaled::shared_factor([&theta, &omega]);
        let integers = [omega.integers.scaled(&of_omega), theta.integers.derivative().into_scaled(&of_theta)];
        let eta = self.sides.each_ref().map(|(own, weights)| {
            Scaled { factor: own * &factor, integers: dot(weights, &integers) }.exact_quotient(&self.divisors[1])
        });
        EdgeFunction { theta, omega, eta, trace: OnceLock::new() }
    }

    /// The function that is 0 at v = 0 and has these derivatives, which satisfy (5). Its omega is (10).
    pub fn with_derivatives(&self, tau: &Scaled, eta: [Scaled; 2]) -> EdgeFunction {
        let ([alpha, beta], (factor, [_, side])) = (&self.divisors, &self.sides[0]);
        let along = Scaled { factor: factor * &tau.factor, integers: side * &tau.integers };
        let omega = (beta * &eta[0] - along).exact_quotient(alpha);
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
}

/// Corollary 12 at one degree: from a function to its Bernstein coefficients.
pub(crate) struct BernsteinRows {
    shapes: [Shape; 2],
    degree: usize,
    /// A multiple of every binomial coefficient of the degree and the one below.
    whole: Integer,
    /// That multiple over each of those: first of the degree below, then of the degree.
    shares: [Vec<Integer>; 2],
}

impl BernsteinRows {
    pub fn new(shapes: [Shape; 2], degree: usize) -> Self {
        let whole = least_common_multiple((2..=degree).map(Integer::from));
        let shares = [degree - 1, degree].map(|n| (0..=n).map(|j| whole.exact_quotient(&binomial(n, j))).collect());
        Self { shapes, degree, whole, shares }
    }

    /// For each element the rows i = 0 and i = 1, and the denominator of all.
    pub fn of(&self, function: &EdgeFunction) -> ([[Vec<Integer>; 2]; 2], Integer) {
        let (factor, [for_theta, for_eta @ ..]) =
            Scaled::shared_factor([&function.theta, &function.eta[0], &function.eta[1]]);
        let (numerator, degree) = (factor.numerator(), Integer::from(self.degree));
        let bernstein = |p: &Scaled, shares: &[Integer], multiple: Integer| {
            let mut row = p.integers.to_scaled_bernstein(shares.len() - 1);
            row.iter_mut().zip(shares).filter(|(c, _)| !c.is_zero()).for_each(|(c, share)| *c *= share * &multiple);
            row
        };
        let first = bernstein(&function.theta, &self.shares[1], for_theta * &numerator * &degree);
        let rows = [0, 1].map(|l| {
            let mut second =
                bernstein(&function.eta[l], &self.shares[self.shapes[l].sigma()], &for_eta[l] * &numerator);
            second.iter_mut().zip(&first).for_each(|(slope, value)| *slope += value);
            [first.clone(), second]
        });
        (rows, factor.denominator() * &self.whole * degree)
    }
}

/// A basis function of the interface, with the parameter or functional that it belongs to.
#[derive(Clone, Debug)]
pub(crate) struct Labelled {
    pub label: String,
    pub function: EdgeFunction,
}
