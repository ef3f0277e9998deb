//! The interface basis by free parameters: theta_0, the coefficients of tau* and omega*, mu_1 and mu_2.

use std::fmt;

use super::{Classification, Gluing, Labelled, Remainders, Trace};
use crate::algebra::{Field, Polynomial, Ring};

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
pub(crate) struct Generator<F> {
    pub parameter: Parameter,
    pub theta: Polynomial<F>,
    pub omega: Polynomial<F>,
}

/// One generator for each free parameter of Proposition 3, 5 or 10, for a degree of at least 2.
pub(crate) fn generators<F: Field>(
    gluing: &Gluing<F>,
    classification: &Classification<F>,
    degree: usize,
) -> Vec<Generator<F>> {
    let (beta, zero) = (&gluing.products.beta, Polynomial::zero);
    let generator = |parameter, tau: Polynomial<F>, omega| Generator { parameter, theta: tau.integral(), omega };
    let omega_count = (degree as i64 + gluing.omega_offset() + 1) as usize;
    let (tau_count, coupling) = match classification {
        Classification::Uniform(proposition) => (degree - 1, proposition.coupling()),
        // Lemmas 4 and 7.
        _ => (degree - 2, None),
    };
    let mut all = vec![Generator { parameter: Parameter::Theta0, theta: Polynomial::one(), omega: zero() }];
    all.extend((0..tau_count).map(|k| generator(Parameter::Tau(k), beta.shifted(k), zero())));
    all.extend(
        coupling.map(|c| {
            generator(Parameter::Tau(tau_count), beta.shifted(tau_count), beta.shifted(omega_count).scaled(&c))
        }),
    );
    all.extend((0..omega_count).map(|k| generator(Parameter::Omega(k), zero(), beta.shifted(k))));
    let remainders = classification.remainders(gluing).into_iter().enumerate();
    all.extend(remainders.map(|(k, Remainders { tau, omega })| generator(Parameter::Mu(k), tau, omega)));
    all
}

pub(crate) fn parameter_basis<F: Field>(
    gluing: &Gluing<F>,
    classification: &Classification<F>,
    degree: usize,
) -> Vec<Labelled<F>> {
    let function =
        |g: Generator<F>| Labelled { label: g.parameter.to_string(), trace: Trace::new(gluing, g.theta, g.omega) };
    generators(gluing, classification, degree).into_iter().map(function).collect()
}
