//! The reparameterization rho with F1 = F2 o rho across an edge, recovered jet by jet from the geometry.
//!
//! By Groisser and Peters (2015), a function is C^r across the edge exactly if its two pieces satisfy
//! f1 = f2 o rho to order r, with the same rho.
//!
//! With weights, the same is said of homogeneous coordinates H = (X, Y, w) and numerators p, up to a common factor:
//! `H1 w2 / w1 = (1 + L) H2 o rho`, and likewise for p, where w1 and w2 are taken on the edge and L vanishes there.

use super::{Pair, cross};
use crate::algebra::{Polynomial, Ring, dot};
use crate::bernstein::{EdgeOperator, Patch, Term};

/// `rho(u, v) = (0, v) + sum over k of (P_k, Q_k) u^k / A^(2k - 1)`, where A is det J of the second element on the
/// edge, times powers of the weights.
pub(crate) struct Reparameterization<R> {
    pub determinant: Polynomial<R>,
    /// `[P_k, Q_k]` for k = 1, 2, ..., and with weights `L_k` in the same way.
    pub numerators: Vec<Vec<Polynomial<R>>>,
    /// For k = 0, 1, ...: the coefficient of `u^k` in `f1 - f2 o rho`, times what clears its denominators.
    pub defects: Vec<EdgeOperator<R>>,
}

impl<R: Ring> Reparameterization<R> {
    pub fn new(pair: &Pair<R>, order: usize) -> Self {
        let chart = pair.chart().map(|c| pair.nets.each_ref().map(|net| &net.coordinates()[c]));
        let weight = pair.nets[0].weight().zip(pair.nets[1].weight()).map(<[_; 2]>::from);
        let expansions: Vec<_> = chart.into_iter().chain(weight).map(|both| expansions(both, order.max(1))).collect();
        let across: Vec<_> = expansions.iter().map(|of| of[1][1].clone()).collect();
        let along: Vec<_> = expansions.iter().map(|of| of[1][0].derivative()).collect();
        // The unknown jet enters each order through the Jacobian of F2 only, so Cramer's rule gives it.
        let cofactors = match weight {
            None => vec![vec![along[1].clone(), along[0].negated()], vec![across[1].negated(), across[0].clone()]],
            Some(_) => {
                let value: Vec<_> = expansions.iter().map(|of| of[1][0].clone()).collect();
                vec![vector_product(&along, &value), vector_product(&value, &across), vector_product(&across, &along)]
            }
        };
        let jacobian = dot(&cofactors[0], &across);
        let scales = pair.unequal_weights();
        let scaled = |p: Polynomial<R>, l: usize| scales.iter().fold(p, |p, both| p * &both[l]);
        let continuity = [(0, scaled(Polynomial::one(), 1)), (1, -scaled(Polynomial::one(), 0))]
            .map(|(patch, weight)| Term { patch, across: 0, along: 0, weight });
        let mut rho = Self {
            determinant: scaled(jacobian.clone(), 0),
            numerators: Vec::new(),
            defects: vec![EdgeOperator { terms: continuity.into() }],
        };
        for k in 1..=order {
            let curvature =
                rho.curvature_terms(k).into_iter().map(|term| Term { weight: scaled(term.weight, 0), ..term });
            let own = Term { patch: 0, across: k, along: 0, weight: scaled(rho.determinant.power(2 * k - 2), 1) };
            let mut known = EdgeOperator { terms: curvature.chain([own]).collect() };
            let miss: Vec<_> = expansions.iter().map(|of| known.apply([&of[0], &of[1]])).collect();
            let jet: Vec<_> = cofactors.iter().map(|row| dot(row, &miss)).collect();
            known.terms.iter_mut().for_each(|term| term.weight = &term.weight * &jacobian);
            for (part, (across, along)) in jet.iter().zip([(1, 0), (0, 1), (0, 0)]) {
                known.terms.push(Term { patch: 1, across, along, weight: part.negated() });
            }
            rho.defects.push(known);
            rho.numerators.push(jet);
        }
        rho
    }

    /// What the products of two or more lower jets add to the defect of order k, over A.
    fn curvature_terms(&self, k: usize) -> Vec<Term<R>> {
        if k < 2 {
            return Vec::new();
        }
        let series = |c: usize| Polynomial::new(self.numerators.iter().map(|jet| jet[c].clone()).collect()).shifted(1);
        let powers = [0, 1].map(series).map(|series| {
            std::iter::successors(Some(Polynomial::one()), |power| Some(series.times_truncated(power, k)))
                .take(k + 1)
                .collect::<Vec<_>>()
        });
        let factor = (self.numerators[0].len() > 2).then(|| series(2));
        let term = |(across, along): (usize, usize)| {
            let (product, total) = (powers[0][across].times_truncated(&powers[1][along], k), across + along);
            let with_factor = factor.as_ref().map(|l| l.times_truncated(&product, k).coefficient(k));
            let weight = match total.checked_sub(2) {
                None => with_factor?,
                Some(extra) => {
                    with_factor.iter().fold(product.coefficient(k), |sum, more| sum + more * &self.determinant)
                        * self.determinant.power(extra)
                }
            };
            Some(Term { patch: 1, across, along, weight: -weight })
        };
        (1..=k).flat_map(|total| (0..=total).map(move |across| (across, total - across))).filter_map(term).collect()
    }
}

pub(crate) fn vector_product<R: Ring>(a: &[R], b: &[R]) -> Vec<R> {
    [[1, 2], [2, 0], [0, 1]]
        .iter()
        .map(|axes| cross(&axes.map(|c| a[c].clone()), &axes.map(|c| b[c].clone())))
        .collect()
}

/// The coefficients of `1, u, ..., u^order` in both.
pub(crate) fn expansions<R: Ring>(both: [&Patch<R>; 2], order: usize) -> [Vec<Polynomial<R>>; 2] {
    both.map(|patch| (0..=order).map(|k| patch.across(k)).collect())
}

/// A rational function of v in lowest terms, whose denominator is 1 at v = 0.
pub(crate) struct Quotient {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl Pair {
    /// The coefficients of `u, u^2, ..., u^order` in the two components of rho.
    pub(crate) fn jets(&self, order: usize) -> Vec<[Quotient; 2]> {
        if order == 0 {
            return Vec::new();
        }
        let rho = Reparameterization::new(self, order);
        let reduce = |numerator: &Polynomial, denominator: &Polynomial| {
            let common = numerator.gcd(denominator);
            let common = common.scaled(&(denominator.coefficient(0) / common.coefficient(0)));
            Quotient { numerator: numerator.exact_quotient(&common), denominator: denominator.exact_quotient(&common) }
        };
        let jet =
            |(k, both): (usize, &Vec<Polynomial>)| [0, 1].map(|c| reduce(&both[c], &rho.determinant.power(2 * k + 1)));
        rho.numerators.iter().enumerate().map(jet).collect()
    }
}
