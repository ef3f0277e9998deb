//! The paper's classification at a general point of one locus, with the assumptions that it needs.

use super::criteria::{Criteria, InV};
use super::system::System;
use crate::algebra::Ring;
use crate::algebra::multivariate::Multivariate;
use crate::interface::{Branch, EdgeCase};

/// A walk through the paper's tests at a general point of one locus.
pub(super) struct Walk<'a> {
    pub criteria: &'a Criteria,
    pub system: System,
    /// What the situation itself makes vanish, so that no proof is needed.
    pub known: Vec<Multivariate>,
    pub assumptions: Vec<Multivariate>,
    /// Parts of the locus on which a test came out otherwise, to be walked by themselves.
    pub split_off: Vec<System>,
}

/// The answers of a walk.
pub(super) struct Verdict {
    pub branch: Branch,
    /// M, and the element whose alpha~ attains it.
    pub top: (i64, usize),
    pub gamma: InV,
    pub gamma_degree: usize,
}

impl Walk<'_> {
    /// The first of the polynomials that is not zero on the whole locus. From then on it is assumed nonzero.
    fn first_nonzero(&mut self, candidates: &[Multivariate]) -> Option<usize> {
        let constant = candidates.iter().position(|p| p.is_constant() && !p.is_zero());
        let found = constant.or_else(|| candidates.iter().position(|p| !self.vanishes(p)))?;
        self.assume(&candidates[found]);
        Some(found)
    }

    fn vanishes(&self, polynomial: &Multivariate) -> bool {
        self.known.contains(polynomial) || self.system.forces_zero(polynomial)
    }

    pub fn assume(&mut self, polynomial: &Multivariate) {
        for k in 0..self.system.equations.len() {
            let common = self.system.equations[k].gcd(polynomial);
            if !common.is_constant() && common != self.system.equations[k] {
                let mut part = self.system.clone();
                self.system.equations[k] =
                    std::mem::replace(&mut part.equations[k], common.clone()).exact_quotient(&common);
                self.split_off.push(part);
            }
        }
        // An assumption that follows from the others is not worth stating.
        let reduced = self.system.without_known_factors(&self.system.modulo_linear(polynomial));
        if !reduced.is_constant() {
            for factor in reduced.evident_factors() {
                self.assumptions
                    .extend((!self.system.with_equations([factor.clone()]).is_empty()).then(|| factor.clone()));
                self.system.nonzero.push(factor);
            }
        }
    }

    fn is_zero(&mut self, polynomial: Multivariate) -> bool {
        self.first_nonzero(&[polynomial]).is_none()
    }

    /// `None` if no regular pair lies on the locus.
    pub fn classify(&mut self) -> Option<Verdict> {
        let criteria = self.criteria;
        let case = match self.is_zero(criteria.curvature()) {
            false => EdgeCase::Parabola,
            true if self.first_nonzero(&criteria.acceleration()).is_some() => EdgeCase::NonUniform,
            true => EdgeCase::Uniform,
        };
        if case != EdgeCase::Uniform {
            // A sum of squares of reals that are not both zero.
            self.system.nonzero.push(criteria.products.beta.coefficient(2));
        }
        let top @ (excess, leader) =
            criteria.excesses().find_map(|excess| Some((excess, self.first_nonzero(&criteria.tops(excess))?)))?;
        let [m, n] = criteria.degrees(excess);
        let gamma_degree =
            (0..=m.min(n)).find(|&k| !self.is_zero(criteria.subresultant(excess, k, leader).coefficient(k)))?;
        let gamma = criteria.subresultant(excess, gamma_degree, leader);
        let content = gamma.coefficients().iter().fold(Multivariate::zero(), |content, c| content.gcd(c));
        let gamma = gamma.map(|c| c.exact_quotient(&content));
        let branch = match case {
            EdgeCase::Uniform if self.is_zero(criteria.proposition3(excess)) => Branch::Proposition3Part2,
            EdgeCase::Uniform => Branch::Proposition3Part1,
            EdgeCase::NonUniform if self.first_nonzero(&criteria.proposition5(&gamma)).is_none() => {
                Branch::Proposition5Part2
            }
            EdgeCase::NonUniform => Branch::Proposition5Part1,
            EdgeCase::Parabola => {
                let both = criteria.lemma9(&gamma);
                let vanishes = both.iter().any(|p| self.vanishes(p)) || both.into_iter().any(|p| self.is_zero(p));
                if vanishes { Branch::Lemma9 } else { Branch::Lemma8 }
            }
        };
        (!self.system.is_empty()).then_some(Verdict { branch, top, gamma, gamma_degree })
    }
}
