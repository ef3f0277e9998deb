//! The reparameterization rho with F1 = F2 o rho across an edge, recovered jet by jet from the geometry.
//!
//! By Groisser and Peters (2015), a function is C^r across the edge exactly if its two pieces satisfy
//! f1 = f2 o rho to order r, with the same rho.

use rayon::prelude::*;

use super::{Mesh, Pair, cross};
use crate::algebra::{EdgeOperator, Integer, Polynomial, Ring, Term};
use crate::error::{Error, Result};

/// `rho(u, v) = (0, v) + sum over k of (P_k, Q_k) u^k / A^(2k - 1)`, where A is det J of the second element on the edge.
pub(crate) struct Reparameterization<R> {
    pub determinant: Polynomial<R>,
    /// `[P_k, Q_k]` for k = 1, 2, ...
    pub numerators: Vec<[Polynomial<R>; 2]>,
    /// For k = 1, 2, ...: `A^(2k - 1)` times the coefficient of `u^k` in `f1 - f2 o rho`.
    pub defects: Vec<EdgeOperator<R>>,
}

impl<R: Ring> Reparameterization<R> {
    pub fn new(pair: &Pair<R>, order: usize) -> Self {
        let expansions = pair.chart().map(|c| expansions(pair, c, order.max(1)));
        let across = expansions.each_ref().map(|of| of[1][1].clone());
        let along = expansions.each_ref().map(|of| of[1][0].derivative());
        let mut rho = Self { determinant: cross(&across, &along), numerators: Vec::new(), defects: Vec::new() };
        for k in 1..=order {
            // The unknown jet enters order k through the Jacobian of F2 only, so Cramer's rule gives it.
            let own = rho.determinant.power(2 * k - 2);
            let mut terms = rho.curvature_terms(k);
            terms.push(Term { patch: 0, across: k, along: 0, weight: own });
            let mut known = EdgeOperator { terms };
            let miss = expansions.each_ref().map(|of| known.apply([&of[0], &of[1]]));
            let [p, q] = [cross(&miss, &along), cross(&across, &miss)];
            known.terms.iter_mut().for_each(|term| term.weight = &term.weight * &rho.determinant);
            known.terms.push(Term { patch: 1, across: 1, along: 0, weight: p.negated() });
            known.terms.push(Term { patch: 1, across: 0, along: 1, weight: q.negated() });
            rho.defects.push(known);
            rho.numerators.push([p, q]);
        }
        rho
    }

    /// What the second and higher derivatives of f2 add to the defect of order k, over A.
    fn curvature_terms(&self, k: usize) -> Vec<Term<R>> {
        if k < 2 {
            return Vec::new();
        }
        let powers = [0, 1].map(|c| {
            let series = Polynomial::new(self.numerators.iter().map(|jet| jet[c].clone()).collect()).shifted(1);
            std::iter::successors(Some(Polynomial::one()), |power| Some(series.times_truncated(power, k)))
                .take(k + 1)
                .collect::<Vec<_>>()
        });
        let term = |(across, along): (usize, usize)| {
            let product = powers[0][across].times_truncated(&powers[1][along], k).coefficient(k);
            Term { patch: 1, across, along, weight: -(product * self.determinant.power(across + along - 2)) }
        };
        (2..=k).flat_map(|total| (0..=total).map(move |across| (across, total - across))).map(term).collect()
    }

    /// The least order from 1 on at which two pieces, given by their expansions in u, fail to join.
    pub fn first_failure(&self, expansions: [&[Polynomial<R>]; 2]) -> Option<usize> {
        self.defects.iter().position(|defect| !defect.apply(expansions).is_zero()).map(|k| k + 1)
    }
}

fn expansions<R: Ring>(pair: &Pair<R>, coordinate: usize, order: usize) -> [Vec<Polynomial<R>>; 2] {
    pair.nets.each_ref().map(|net| (0..=order).map(|k| net.coordinates()[coordinate].across(k)).collect())
}

/// A rational function of v in lowest terms, whose denominator is 1 at v = 0.
pub(crate) struct Quotient {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl Pair {
    /// The coefficients of `u, u^2, ..., u^order` in the two components of rho.
    pub(crate) fn jets(&self, order: usize) -> Vec<[Quotient; 2]> {
        let rho = Reparameterization::new(self, order);
        let reduce = |numerator: &Polynomial, denominator: &Polynomial| {
            let common = numerator.gcd(denominator);
            let common = common.scaled(&(denominator.coefficient(0) / common.coefficient(0)));
            Quotient { numerator: numerator.exact_quotient(&common), denominator: denominator.exact_quotient(&common) }
        };
        let jet = |(k, both): (usize, &[Polynomial; 2])| {
            both.each_ref().map(|numerator| reduce(numerator, &rho.determinant.power(2 * k + 1)))
        };
        rho.numerators.iter().enumerate().map(jet).collect()
    }
}

impl Pair<Integer> {
    /// The least order up to `order` at which a surface is not geometrically continuous across the edge.
    fn first_discontinuity(&self, order: usize) -> Option<usize> {
        let [a, b] = self.chart();
        let [first, second] = expansions(self, 3 - a - b, order);
        let rho = Reparameterization::new(self, order);
        if rho.determinant.coefficient(0).is_zero() || !self.lies_on_both_sides() {
            return Some(1);
        }
        rho.first_failure([&first, &second])
    }
}

impl Mesh {
    /// Proves that a surface is G^order. Planar meshes are, to every order.
    pub(crate) fn check_continuity(&self, order: usize) -> Result<()> {
        crate::limits::SMOOTHNESS.check(order)?;
        if self.is_planar() || order == 0 {
            return Ok(());
        }
        let broken = |&edge: &usize| Some((edge, self.pair(edge).with_integers().first_discontinuity(order)?));
        let Some((edge, failing)) = self.interfaces().par_iter().find_map_first(broken) else {
            return Ok(());
        };
        let [from, to] = self.edges[edge].vertices.map(|vertex| &self.vertices[vertex].point);
        let [a, b] = self.pair(edge).elements;
        let cause = format!(
            "the surface is not G^{failing} across their edge from {from} to {to}: it fails at order {failing}"
        );
        Err(Error::new(cause, format!("choose -r {}, or smooth the surface there", failing - 1))
            .at(format!("elements {a} and {b}")))
    }
}
