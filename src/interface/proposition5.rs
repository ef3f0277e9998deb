//! Case (b), a line that is not parameterized uniformly: Proposition 5.

use super::{Gluing, Remainders};
use crate::algebra::{Field, Polynomial, Ring};

#[derive(Clone, Debug)]
pub(crate) struct Proposition5<F> {
    /// `2 lambda + 2 (1 - 2 lambda) v`, with dF/dv = rho (C_2 - C_0).
    pub rho: Polynomial<F>,
    /// The remainders of alpha_l-hat modulo rho.
    pub a: [F; 2],
    /// The quotients of beta_l-hat by rho.
    pub b: [F; 2],
    /// `a_1 b_2 - a_2 b_1`. It is zero, which is part (2), exactly if beta divides `alpha_1 beta_2 - alpha_2 beta_1`.
    pub determinant: F,
}

impl<F: Field> Proposition5<F> {
    pub fn new(gluing: &Gluing<F>) -> Self {
        // Either coordinate of dF/dv that is not zero is a multiple of rho, and rho integrates to 1.
        let multiple = gluing.products.tangent.iter().find(|t| !t.is_zero()).expect("a regular edge has a tangent");
        let rho = multiple.divided(&multiple.integral().evaluate(&F::one()));
        let (factor, alpha, beta) = gluing.scaled_hats();
        let root = rho.coefficient(0).over(&rho.leading()).negated();
        assert!(beta.iter().all(|beta| beta.evaluate(&root).is_zero()), "rho divides beta_l-hat");
        let a = alpha.map(|alpha| alpha.evaluate(&root).times(&factor));
        let b = beta.map(|beta| beta.coefficient(1).times(&factor).over(&rho.leading()));
        Self { rho, determinant: crate::element::cross(&a, &b), a, b }
    }

    /// L - 1, with a_L nonzero.
    pub fn leader(&self) -> usize {
        usize::from(self.a[0].is_zero())
    }

    pub fn remainders(&self) -> Vec<Remainders<F>> {
        let mut free = vec![Remainders { tau: self.rho.clone(), omega: Polynomial::zero() }];
        if self.determinant.is_zero() {
            let (a, b) = (&self.a[self.leader()], &self.b[self.leader()]);
            free.push(Remainders { tau: Polynomial::constant(a.clone()), omega: self.rho.scaled(&b.negated()) });
        }
        free
    }
}
