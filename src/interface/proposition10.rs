//! Case (c), a parabola: Proposition 10, through Lemma 8 or Lemma 9.

use super::{Gluing, Lemma9, Remainders};
use crate::algebra::{Field, Polynomial, Ring};

#[derive(Clone, Debug)]
pub(crate) enum Proposition10<F> {
    /// `alpha_1-hat beta_2-hat - alpha_2-hat beta_1-hat = c beta`, with c nonzero.
    Lemma8 {
        c: F,
    },
    Lemma9(Lemma9<F>),
}

impl<F: Field> Proposition10<F> {
    pub fn new(gluing: &Gluing<F>) -> Self {
        let (factor, alpha, beta) = gluing.scaled_hats();
        let determinant = crate::element::cross(&alpha, &beta);
        if determinant.is_zero() {
            return Self::Lemma9(Lemma9::new(&factor, &alpha, &beta));
        }
        // Lemma 6 says that beta divides it.
        Self::Lemma8 { c: determinant.exact_quotient(&gluing.products.beta).coefficient(0).times(&factor.power(2)) }
    }

    pub fn remainders(&self, gluing: &Gluing<F>) -> Vec<Remainders<F>> {
        match self {
            Self::Lemma8 { .. } => lemma8(gluing.alpha_hat(), gluing.beta_hat()),
            Self::Lemma9(lemma) => lemma.remainders(gluing).into(),
        }
    }
}

/// Equation (25).
fn lemma8<F: Field>(alpha: [Polynomial<F>; 2], beta: [Polynomial<F>; 2]) -> Vec<Remainders<F>> {
    alpha.into_iter().zip(beta).map(|(alpha, beta)| Remainders { tau: alpha, omega: beta.negated() }).collect()
}
