//! Case (a), a uniformly parameterized line: Proposition 3.

use super::Gluing;
use crate::algebra::Field;

#[derive(Clone, Debug)]
pub(crate) struct Proposition3<F> {
    /// L - 1: the element with the larger deg alpha_l - sigma_l.
    pub leader: usize,
    /// The coefficients of alpha_l that can meet the leading term of omega.
    pub a: [F; 2],
    /// The coefficients of `v^(1 + sigma_l)` in beta_l.
    pub b: [F; 2],
    /// `a_1 b_2 - a_2 b_1`: part (1) if it is nonzero, part (2) if not.
    pub determinant: F,
}

impl<F: Field> Proposition3<F> {
    pub fn new(gluing: &Gluing<F>) -> Self {
        let excess = |l: usize| gluing.alpha[l].deg() - gluing.sigma(l);
        let leader = usize::from(excess(1) > excess(0));
        let a = [0, 1].map(|l| gluing.alpha[l].coefficient((excess(leader) + gluing.sigma(l)) as usize));
        let b = [0, 1].map(|l| gluing.products.beta_side[l].coefficient(1 + gluing.shapes[l].sigma()));
        Self { leader, determinant: crate::element::cross(&a, &b), a, b }
    }

    /// In part (2), the leading coefficient of omega over that of tau: `-b_L / a_L`.
    pub fn coupling(&self) -> Option<F> {
        self.determinant.is_zero().then(|| self.b[self.leader].over(&self.a[self.leader]).negated())
    }
}
