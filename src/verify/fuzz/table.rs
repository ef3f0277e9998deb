//! The dimension polynomials that a campaign met.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::nets;
use super::sample::Sample;
use crate::algebra::{Polynomial, Rational};
use crate::element::Net;
use crate::series::Series;

/// One polynomial that was met in one stratum at one order. It is proved for each of its samples.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// The name of the stratum.
    pub stratum: String,
    /// The order r.
    pub smoothness: usize,
    /// The dimension as a polynomial in d.
    pub polynomial: Polynomial,
    /// The least degree from which it holds on all the samples.
    pub from: usize,
    /// How many samples have it.
    pub samples: u64,
    /// The number of the smallest of them: by its elements, and then by its coordinates.
    pub example: u64,
    /// The control nets of that sample.
    pub nets: Vec<Net>,
}

impl Observation {
    pub(super) fn new(sample: &Sample, number: u64, series: &Series) -> Self {
        Self {
            stratum: sample.stratum().to_string(),
            smoothness: series.smoothness(),
            polynomial: series.polynomial().clone(),
            from: series.from(),
            samples: 1,
            example: number,
            nets: nets::to_rational(&nets::primitive(&nets::to_rational(sample.nets()))),
        }
    }

    fn join(&mut self, other: Self) {
        let rank = |it: &Self| (nets::size(&nets::primitive(&it.nets)), it.example);
        let (from, samples) = (self.from.max(other.from), self.samples.saturating_add(other.samples));
        if rank(&other) < rank(self) {
            *self = other;
        }
        (self.from, self.samples) = (from, samples);
    }
}

/// By stratum, order and the coefficients from the highest down. It does not depend on the order of its additions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table(BTreeMap<(String, usize, Vec<Rational>), Observation>);

impl Table {
    pub fn add(&mut self, new: Observation) {
        let coefficients = new.polynomial.coefficients().iter().rev().cloned().collect();
        match self.0.entry((new.stratum.clone(), new.smoothness, coefficients)) {
            Entry::Occupied(known) => known.into_mut().join(new),
            Entry::Vacant(slot) => _ = slot.insert(new),
        }
    }

    pub fn join(&mut self, other: Self) {
        other.0.into_values().for_each(|observation| self.add(observation));
    }

    pub fn rows(&self) -> impl Iterator<Item = &Observation> {
        self.0.values()
    }
}
