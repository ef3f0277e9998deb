//! The paper's classification as polynomials in the free parameters, each of which is zero or not.
//!
//! Write M for the larger of deg alpha~_l - sigma_l. Corollary 11 then reads `D0 + 2d + deg gamma - M + kappa`.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Ring};
use crate::element::{Pair, cross};
use crate::interface::Products;

pub(super) type InV = Polynomial<Multivariate>;

pub(super) struct Criteria {
    pub products: Products<Multivariate>,
    sigma: [i64; 2],
    subresultants: Mutex<HashMap<(i64, usize), Arc<InV>>>,
}

impl Criteria {
    pub fn new(pair: &Pair<Multivariate>) -> Self {
        Self {
            products: Products::new(pair),
            sigma: pair.shapes().map(|shape| shape.sigma() as i64),
            subresultants: Default::default(),
        }
    }

    fn tangent(&self, power: usize) -> [Multivariate; 2] {
        [0, 1].map(|c| self.products.tangent[c].coefficient(power))
    }

    /// Both vanish exactly if the edge is parameterized uniformly.
    pub fn acceleration(&self) -> [Multivariate; 2] {
        self.tangent(1)
    }

    /// It vanishes exactly if the edge is straight.
    pub fn curvature(&self) -> Multivariate {
        cross(&self.tangent(0), &self.tangent(1))
    }

    /// The values of M that can occur, from the highest down.
    pub fn excesses(&self) -> impl Iterator<Item = i64> + use<> {
        (-self.sigma[0].min(self.sigma[1])..=2).rev()
    }

    /// The degrees that the alpha~_l have at most, for this M.
    pub fn degrees(&self, excess: i64) -> [usize; 2] {
        self.sigma.map(|sigma| (excess + sigma) as usize)
    }

    /// Their coefficients at those degrees.
    pub fn tops(&self, excess: i64) -> [Multivariate; 2] {
        [0, 1].map(|l| self.products.alpha_tilde[l].coefficient(self.degrees(excess)[l]))
    }

    /// The subresultant of this index. Where the lower ones vanish and its coefficient of `v^index` does not, it is
    /// a multiple of gamma. At the highest index it is the alpha~ of lower degree, or the `leader` among equals.
    pub fn subresultant(&self, excess: i64, index: usize, leader: usize) -> Arc<InV> {
        let degrees = self.degrees(excess);
        let both = [0, 1].map(|l| self.products.alpha_tilde[l].truncated(degrees[l]));
        if index == degrees[0].min(degrees[1]) {
            return Arc::new(
                both[if degrees[0] == degrees[1] { leader } else { usize::from(degrees[1] < degrees[0]) }].clone(),
            );
        }
        let mut known = self.subresultants.lock().expect("no thread panics while it holds the lock");
        known
            .entry((excess, index))
            .or_insert_with(|| Arc::new(Polynomial::subresultant(both.each_ref(), degrees, index)))
            .clone()
    }

    /// A multiple of `a_1 b_2 - a_2 b_1` of Proposition 3.
    pub fn proposition3(&self, excess: i64) -> Multivariate {
        cross(&self.tops(excess), &[0, 1].map(|l| self.products.beta_side[l].coefficient(1 + self.sigma[l] as usize)))
    }

    /// All vanish exactly in part (2) of Proposition 5: by (7), beta divides `alpha_1 beta_2 - alpha_2 beta_1`
    /// exactly if gamma divides alpha.
    pub fn proposition5(&self, gamma: &InV) -> Vec<Multivariate> {
        let twist = &self.products.twist;
        twist.pseudo_remainder(gamma, twist.degree().unwrap_or(0)).coefficients().iter().rev().cloned().collect()
    }

    /// The remainder modulo beta, up to a power of beta's leading coefficient, by its two coefficients.
    fn modulo_beta(&self, p: &InV) -> [Multivariate; 2] {
        let remainder = p.pseudo_remainder(&self.products.beta, p.degree().unwrap_or(0));
        [0, 1].map(|power| remainder.coefficient(power))
    }

    /// All vanish exactly if beta divides both alpha~_l.
    pub fn remainders(&self) -> [[Multivariate; 2]; 2] {
        self.products.alpha_tilde.each_ref().map(|alpha| self.modulo_beta(alpha))
    }

    pub fn remainder_determinant(&self) -> Multivariate {
        let [first, second] = self.remainders();
        cross(&first, &second)
    }

    /// Lemma 9 applies exactly if one of these vanishes. Modulo beta, beta_l is a constant times `beta' gamma alpha_l`,
    /// so the determinant of Lemma 8 is the product of that of the two remainders and the slope of `beta' gamma`.
    pub fn lemma9(&self, gamma: &InV) -> [Multivariate; 2] {
        let [_, slope] = self.modulo_beta(&(self.products.beta.derivative() * gamma));
        [self.remainder_determinant(), slope]
    }

    /// No regular pair makes one of these zero: det J at the ends of the edge.
    pub fn corner_jacobians(&self) -> Vec<Multivariate> {
        self.products
            .alpha_tilde
            .iter()
            .flat_map(|alpha| [alpha.coefficient(0), alpha.evaluate(&Multivariate::one())])
            .collect()
    }
}
