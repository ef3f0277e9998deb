//! For which values of one parameter the mesh is regular.
//!
//! The Bernstein coefficients of det J on a subdivision of each element are polynomials in the parameter. Where they
//! share a sign, that proves regularity. Those at the corners of the cells are values of det J, so where they do not
//! share a sign, that disproves it. Between the roots of all of them nothing changes.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::Family;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Polynomial, Rational, RealRoot, Ring, sorted_roots};
use crate::bernstein::Patch;
use crate::complex::{Region, quarters};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Regularity {
    /// Proved: every element is regular with positive weights, and neighbours lie on opposite sides of their edge.
    Regular,
    Undecided,
    /// Proved: one of those fails, or a coordinate has a pole.
    Irregular,
}

/// An interval, with whether each end belongs to it.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub ends: [(RealRoot, bool); 2],
    pub regularity: Regularity,
}

/// The coefficients of one element, by their number in a common list.
#[derive(Default)]
struct Certificate {
    all: BTreeSet<usize>,
    values: BTreeSet<usize>,
}

struct Certificates {
    polynomials: Vec<Polynomial>,
    elements: Vec<Certificate>,
    /// Those that have the signs of the weights.
    weights: BTreeSet<usize>,
}

impl Certificates {
    fn new(family: &Family, depth: usize) -> Self {
        let (mut numbers, mut polynomials) = (HashMap::new(), Vec::new());
        let mut number = |p: &Polynomial| {
            let scaled = if p.is_zero() { p.clone() } else { p.divided(&p.leading().abs()) };
            *numbers.entry(scaled).or_insert_with_key(|p| {
                polynomials.push(p.clone());
                polynomials.len() - 1
            })
        };
        let mut elements = Vec::new();
        for (net, member) in family.nets.iter().zip(&family.mesh.elements) {
            let net = net.map(Multivariate::to_univariate);
            let scaled = net.scaled_jacobian([0, 1]);
            let (shape, degree, weights) =
                (net.shape(), scaled.degree(), net.shape().weights::<Rational>(scaled.degree()));
            // Relative to the member, so that a positive sign is the member's orientation.
            let sign = Rational::from(if member.orientation == crate::element::Orientation::Positive { 1 } else { -1 });
            let mut cells =
                vec![Patch::from_fn(shape, degree, |i, j| scaled[(i, j)].divided(&(&weights[(i, j)] * &sign)))];
            let mut certificate = Certificate::default();
            if scaled.values().iter().all(Polynomial::is_constant) {
                // It does not change, and the member proved it regular.
                cells = vec![Patch::from_fn(shape, 0, |_, _| Polynomial::one())];
            }
            for _ in 0..if net.true_degree() == 1 && net.weight().is_none() { 0 } else { depth } {
                let corners = |cell: &Region| {
                    cell.corners.iter().map(|corner| corner.clone().map(Polynomial::constant)).collect::<Vec<_>>()
                };
                cells = cells
                    .iter()
                    .flat_map(|patch| quarters(shape).into_iter().map(move |cell| patch.restricted(&corners(&cell))))
                    .collect();
            }
            for patch in &cells {
                certificate.all.extend(patch.values().iter().map(&mut number));
                certificate.values.extend(
                    shape.corners().iter().map(|[i, j]| number(&patch[(i * patch.degree(), j * patch.degree())])),
                );
            }
            elements.push(certificate);
        }
        let weights = family.nets.iter().filter_map(|net| net.weight()).flat_map(Patch::values);
        let weights = weights.map(|weight| number(&weight.times(&family.denominator).to_univariate())).collect();
        Self { polynomials, elements, weights }
    }

    fn judge(&self, family: &Family, signs: &[Ordering]) -> Regularity {
        let sign_of = |certificate: &Certificate| certificate.values.first().map_or(Ordering::Equal, |&k| signs[k]);
        let agree = |certificate: &Certificate, numbers: &BTreeSet<usize>| {
            sign_of(certificate).is_ne() && numbers.iter().all(|&k| signs[k] == sign_of(certificate))
        };
        let overlaps = family.mesh.edges().iter().any(|edge| {
            edge.sides
                .iter()
                .any(|side| sign_of(&self.elements[side.element]) != sign_of(&self.elements[edge.sides[0].element]))
        });
        match () {
            () if self.weights.iter().any(|&k| signs[k].is_le()) => Regularity::Irregular,
            () if overlaps || !self.elements.iter().all(|certificate| agree(certificate, &certificate.values)) => {
                Regularity::Irregular
            }
            () if self.elements.iter().all(|certificate| agree(certificate, &certificate.all)) => Regularity::Regular,
            () => Regularity::Undecided,
        }
    }

    fn stretches(&self, family: &Family, [from, to]: [&Rational; 2]) -> Vec<Stretch> {
        let poles = family.denominator.to_univariate();
        let ends = [from, to].map(|end| Polynomial::new(vec![end.negated(), Rational::one()]));
        let roots = sorted_roots(self.polynomials.iter().chain([&poles]).chain(&ends), from, to);
        let signs_at = |t: &Rational| self.polynomials.iter().map(|p| p.evaluate(t).sign()).collect::<Vec<Ordering>>();
        let judge = |k: usize| {
            // A polynomial that does not vanish at a root has the sign that it has just beside it.
            let sample = roots.get(k + 1).map_or(roots[k].low.clone(), |next| roots[k].high.midpoint(&next.low));
            let (beside, vanishes) = (signs_at(&sample), |p: &Polynomial| p.rem(&roots[k].polynomial).is_zero());
            let at_root: Vec<Ordering> = self
                .polynomials
                .iter()
                .zip(&beside)
                .map(|(p, &sign)| if vanishes(p) { Ordering::Equal } else { sign })
                .collect();
            let point = if vanishes(&poles) { Regularity::Irregular } else { self.judge(family, &at_root) };
            let point = Stretch { ends: [(roots[k].clone(), true), (roots[k].clone(), true)], regularity: point };
            let open = roots.get(k + 1).map(|next| Stretch {
                ends: [(roots[k].clone(), false), (next.clone(), false)],
                regularity: self.judge(family, &beside),
            });
            std::iter::once(point).chain(open)
        };
        let mut stretches: Vec<Stretch> = (0..roots.len()).into_par_iter().flat_map_iter(judge).collect();
        stretches.dedup_by(|later, kept| {
            later.regularity == kept.regularity && {
                kept.ends[1] = later.ends[1].clone();
                true
            }
        });
        stretches
    }
}

/// Covers `[from, to]` with stretches, subdividing the elements further while that is needed and cheap.
pub(super) fn stretches(family: &Family, interval: [&Rational; 2]) -> Vec<Stretch> {
    const DEEPEST: usize = 3;
    const MOST_POLYNOMIALS: usize = 300;
    let mut depth = 0;
    loop {
        let certificates = Certificates::new(family, depth);
        let stretches = certificates.stretches(family, interval);
        let cost: usize = certificates.polynomials.iter().map(|p| p.coefficients().len() / 2).sum();
        if depth == DEEPEST
            || cost > MOST_POLYNOMIALS
            || stretches.iter().all(|stretch| stretch.regularity != Regularity::Undecided)
        {
            return stretches;
        }
        depth += 1;
    }
}

/// The verdict at one value.
pub(super) fn at(stretches: &[Stretch], value: &RealRoot) -> Regularity {
    let reaches = |stretch: &&Stretch| match stretch.ends[1].0.compare(value) {
        Ordering::Equal => stretch.ends[1].1,
        order => order.is_gt(),
    };
    stretches.iter().find(reaches).map_or(Regularity::Undecided, |stretch| stretch.regularity)
}
