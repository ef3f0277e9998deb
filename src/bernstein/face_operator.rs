//! Linear differential operators on the face u = 0 of one or two cells, and their matrices on Bernstein coefficients.

use std::collections::BTreeMap;

use super::{Reference, Triple};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::sparse::Sparse;
use crate::algebra::{Integer, Ring, binomials, make_primitive};
use crate::workers::checkpoint;

/// For a cell and an order, the polynomial in v and w that multiplies its derivative over the order's factorial.
pub(crate) type FaceTerms = BTreeMap<(usize, Triple), Multivariate>;

/// A sum of such terms. Its image is a polynomial on the face.
#[derive(Clone)]
pub(crate) struct FaceOperator {
    solid: Reference,
    terms: FaceTerms,
}

/// The Bernstein polynomials of a face of these degrees in v and w, which on a triangle are one total degree, each with
/// the factor before its powers. Without those factors, a product of polynomials is a convolution.
fn scales(solid: Reference, [m, n]: [usize; 2]) -> Vec<([usize; 2], Integer)> {
    let row = |(j, outer): (usize, Integer)| {
        binomials::<Integer>(solid.layer(n, j)).into_iter().enumerate().map(move |(k, inner)| ([j, k], inner * &outer))
    };
    binomials::<Integer>(m).into_iter().enumerate().flat_map(row).collect()
}

/// The degrees that a power has on the face, or that a derivative of that order takes away.
fn degrees(solid: Reference, power @ [_, b, c]: Triple) -> [usize; 2] {
    if solid == Reference::Tetrahedron { [solid.degree_of(power); 2] } else { [b, c] }
}

fn less(a: [usize; 2], b: [usize; 2]) -> [usize; 2] {
    [a[0] - b[0], a[1] - b[1]]
}

impl FaceOperator {
    /// Divides the terms as often as it can by each of `factors`, which must not vanish at a corner of the face.
    pub fn new(solid: Reference, mut terms: FaceTerms, factors: &[&Multivariate]) -> Self {
        terms.retain(|_, weight| !weight.is_zero());
        for factor in factors.iter().filter(|factor| !factor.is_constant()).map(|factor| factor.primitive()) {
            let divided = |terms: &FaceTerms| -> Option<FaceTerms> {
                terms.iter().map(|(key, weight)| Some((*key, weight.checked_quotient(&factor)?))).collect()
            };
            while let Some(lower) = divided(&terms).filter(|lower| !lower.is_empty()) {
                terms = lower;
            }
        }
        Self { solid, terms }
    }

    /// The Bernstein coefficients of the image, as primitive rows. They are all zero exactly if the image is. With a
    /// multiplicity for each corner of the face, only those that make it vanish so often there.
    pub fn rows(
        &self,
        degree: usize,
        multiplicities: Option<&[usize]>,
        column: impl Fn(usize, Triple) -> usize,
    ) -> Vec<Sparse> {
        let solid = self.solid;
        let alive = || self.terms.iter().filter(|((_, order), _)| solid.degree_of(*order) <= degree);
        let left = |order: Triple| less([degree; 2], degrees(solid, order));
        let image = [0, 1].map(|axis| {
            let of_term = |((_, order), weight): (&(usize, Triple), &Multivariate)| {
                weight.powers().map(|(power, _)| degrees(solid, power)[axis] + left(*order)[axis]).max()
            };
            alive().filter_map(of_term).max().unwrap_or(0)
        });
        let is_wanted = |[a, b]: [usize; 2]| {
            let is_near = |([v, w], &multiplicity): (&[usize; 2], &usize)| {
                solid.distance([0, v * image[0], w * image[1]], [0, a, b]) < multiplicity
            };
            multiplicities.is_none_or(|all| solid.shape().corners().iter().zip(all).any(is_near))
        };
        let mut rows = vec![BTreeMap::<usize, Integer>::new(); (image[0] + 1) * (image[1] + 1)];
        for (&(cell, order), weight) in alive() {
            let mut raised = BTreeMap::<[usize; 2], Integer>::new();
            for (power, c) in weight.powers() {
                checkpoint();
                for ([a, b], scale) in scales(solid, less(less(image, left(order)), degrees(solid, power))) {
                    raised.entry([a + power[1], b + power[2]]).or_default().add_product(c, &scale);
                }
            }
            let differences = solid.taylor(degree, order);
            for ([j, k], scale) in scales(solid, left(order)) {
                for ([across, dj, dk], difference) in &differences {
                    checkpoint();
                    let (column, factor) = (column(cell, [*across, j + dj, k + dk]), difference * &scale);
                    for ([a, b], c) in raised.iter().filter(|([a, b], _)| is_wanted([a + j, b + k])) {
                        rows[(a + j) * (image[1] + 1) + b + k].entry(column).or_default().add_product(c, &factor);
                    }
                }
            }
        }
        let primitive = |row: BTreeMap<usize, Integer>| {
            let (columns, mut values): (Vec<usize>, Vec<Integer>) =
                row.into_iter().filter(|term| !term.1.is_zero()).unzip();
            make_primitive(&mut values);
            columns.into_iter().zip(values).collect::<Sparse>()
        };
        rows.into_iter().map(primitive).filter(|row| !row.is_empty()).collect()
    }
}
