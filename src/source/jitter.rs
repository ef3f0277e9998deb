//! The rounding of a file's numbers, and copies of its geometry that are off by as much.

use std::hash::{DefaultHasher, Hash, Hasher};

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Block, Geometry};
use crate::algebra::{Rational, Ring};
use crate::element::{Point, Vector};
use crate::mesh::{Digits, Either, Jitter, Nets, Rounding};

/// A number between -1 and 1, with few bits.
fn uniform(random: &mut SplitMix64) -> Rational {
    Rational::new(2 * (random.next_u64() % 256) as i64 - 255, 256)
}

/// A power of two that is about as large, so that sums with it stay short.
fn coarse(x: Rational) -> Rational {
    let x = x.approximation(1);
    let (above, below) = (x.numerator().bits() as usize, x.denominator().bits() as usize);
    if x.is_zero() { x } else { Rational::from(2).power(above) / Rational::from(2).power(below) }
}

/// Equal points get equal numbers, so that neighbours stay joined.
fn random_at(point: &[Rational], seed: u64) -> SplitMix64 {
    let mut hasher = DefaultHasher::new();
    (point, seed).hash(&mut hasher);
    SplitMix64::seed_from_u64(hasher.finish())
}

const SINGLE_DIGITS: usize = 7;

/// Whether these are floats of single precision that were printed as doubles: all fit its bits, and some fill them.
fn are_singles<'a>(mut numbers: impl Iterator<Item = &'a Rational>) -> bool {
    const SPARE_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    let fewest = numbers.try_fold(u32::MAX, |fewest, x| {
        Some(x.to_f64().to_bits().trailing_zeros()).filter(|&spare| spare >= SPARE_BITS).map(|spare| spare.min(fewest))
    });
    fewest.is_some_and(|spare| spare < SPARE_BITS + 3)
}

impl Rounding {
    /// Of a file whose numbers show their digits.
    pub fn of_file(source: &Geometry) -> Self {
        let weights = source.blocks.iter().flat_map(|block| block.weights.iter().flatten());
        Self {
            coordinates: match are_singles(source.points.iter().flatten()) {
                true => Digits::significant(SINGLE_DIGITS),
                false => Digits::of(source.points.iter().flatten()),
            },
            weights: Digits::of(weights),
            ..Self::of_digits(0)
        }
    }

    /// With what else is known once `source` has been snapped to `read`.
    pub fn after_snapping(mut self, source: &Geometry, read: &Geometry, tolerance: &Rational) -> Self {
        self.tolerance = tolerance.clone();
        let size = read.points.iter().map(|point| Vector(point.clone()).extent()).max().unwrap_or_default();
        // A mesher writes more digits than it gets right, and the moves show by how much. Larger ones close gaps.
        let most = &size * Rational::power_of_ten(-9);
        let moves = source.points.iter().zip(&read.points).filter(|(from, to)| from != to);
        let lengths = moves.map(|(from, to)| Point(from.clone()).to(&Point(to.clone())).extent());
        self.least = lengths.filter(|length| *length <= most).max().unwrap_or_default();
        // A knot that has few digits and is no simple fraction shifts the elements that it cuts.
        let is_long = |knot: &Rational| knot.height() > 16;
        if read.blocks.iter().filter_map(Block::breaks).flatten().flatten().any(|knot| is_long(&knot)) {
            self.least = self.least.max(size * &source.knot_rounding);
        }
        self
    }

    /// The geometry with each coordinate and weight moved at random, within its rounding.
    fn jittered(&self, geometry: &Geometry, seed: u64) -> Geometry {
        let mut copy = geometry.clone();
        copy.points.par_iter_mut().for_each(|point| {
            let (mut random, size) = (random_at(point, seed), Vector(point.clone()).extent());
            for x in point {
                *x = &*x + coarse(self.coordinates.error(x, &size).max(self.least.clone())) * uniform(&mut random);
            }
        });
        for (block, original) in copy.blocks.iter_mut().zip(&geometry.blocks) {
            let Some(weights) = block.weights.as_mut().filter(|_| geometry.weights_of(original).is_some()) else {
                continue;
            };
            for (weight, &point) in weights.iter_mut().zip(&block.points) {
                let share = uniform(&mut random_at(&geometry.points[point], !seed));
                *weight = &*weight + coarse(self.weights.error(weight, weight)) * share;
            }
        }
        copy
    }
}

impl Jitter for Geometry {
    fn jittered(&self, rounding: &Rounding, count: usize) -> Vec<Nets> {
        let mut copies: Vec<Self> = (0..count as u64).map(|seed| rounding.jittered(self, seed)).collect();
        self.restore_shapes(&mut copies);
        let nets = |copy: &Self| {
            if self.cells.is_empty() { Either::Mesh(copy.nets()) } else { Either::Volume(copy.cell_nets().0) }
        };
        copies.iter().map(nets).collect()
    }
}
