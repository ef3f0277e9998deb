//! The interface basis by free parameters: theta_0, the coefficients of tau* and omega*, mu_1 and mu_2.

use std::fmt;

use super::{Classification, Completion, Gluing, Labelled, Remainders};
use crate::algebra::{Polynomial, Rational, Ring, Scaled};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Theta0,
    /// The coefficient of this power of v in tau*.
    Tau(usize),
    Omega(usize),
    /// mu_1 or mu_2, counted from 0.
    Mu(usize),
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Theta0 => write!(f, "theta_0"),
            Self::Tau(power) => write!(f, "tau*_{power}"),
            Self::Omega(power) => write!(f, "omega*_{power}"),
            Self::Mu(k) => write!(f, "mu_{}", k + 1),
        }
    }
}

/// The theta and omega of Theorem 2 when one parameter is 1 and the others are 0.
pub(crate) struct Generator {
    pub parameter: Parameter,
    pub theta: Scaled,
    pub omega: Scaled,
}

/// One generator for each free parameter of Proposition 3, 5 or 10, for a degree of at least 2.
pub(crate) fn generators(
    gluing: &Gluing<Rational>,
    classification: &Classification<Rational>,
    degree: usize,
) -> Vec<Generator> {
    let (beta, zero) = (Scaled::new(&gluing.products.beta), Scaled::zero);
    let multiple = |power: usize| beta.mapped(|beta| beta.shifted(power));
    let generator = |parameter, tau: Scaled, omega| Generator { parameter, theta: tau.integral(), omega };
    let omega_count = (degree as i64 + gluing.omega_offset() + 1) as usize;
    let (tau_count, coupling) = match classification {
        Classification::Uniform(proposition) => (degree - 1, proposition.coupling()),
        // Lemmas 4 and 7.
        _ => (degree - 2, None),
    };
    let mut all = vec![Generator { parameter: Parameter::Theta0, theta: Scaled::one(), omega: zero() }];
    all.extend((0..tau_count).map(|k| generator(Parameter::Tau(k), multiple(k), zero())));
    all.extend(coupling.map(|c| {
        let omega = multiple(omega_count) * Scaled::new(&Polynomial::constant(c));
        generator(Parameter::Tau(tau_count), multiple(tau_count), omega)
    }));
    all.extend((0..omega_count).map(|k| generator(Parameter::Omega(k), zero(), multiple(k))));
    for (k, Remainders { tau, omega }) in classification.remainders(gluing).iter().enumerate() {
        all.push(generator(Parameter::Mu(k), Scaled::new(tau), Scaled::new(omega)));
    }
    all
}

pub(crate) fn parameter_basis(
    gluing: &Gluing<Rational>,
    classification: &Classification<Rational>,
    degree: usize,
) -> Vec<Labelled> {
    let completion = Completion::new(gluing);
    let function =
        |g: Generator| Labelled { label: g.parameter.to_string(), function: completion.with_omega(g.theta, g.omega) };
    generators(gluing, classification, degree).into_iter().map(function).collect()
}
