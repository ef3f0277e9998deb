//! How far the numbers of a file may be from those that were meant, and copies of its geometry that are off by as much.

use std::hash::{DefaultHasher, Hash, Hasher};

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::{Block, Geometry, Point, Vector};
use crate::algebra::{Rational, Ring};

/// A case counts as rounded if one of its decimals has this many significant digits.
pub(crate) const ROUNDED_DIGITS: usize = 12;
/// Numbers with fewer significant digits are taken to be as exact as a double.
const FEWEST_DIGITS: usize = 5;
const DOUBLE_DIGITS: usize = 16;

/// The digits with which a program wrote some numbers: so many significant ones, or so many after the point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digits {
    pub significant: usize,
    places: usize,
}

/// The exponent of the leading decimal digit of a number that is not zero, to within the rounding of its bits.
fn decimal_exponent(x: &Rational) -> i64 {
    let bits = x.numerator().bits() as i64 - x.denominator().bits() as i64;
    let guess = (bits * 30_103).div_euclid(100_000);
    (guess - 1..=guess + 1).rev().find(|&power| Rational::power_of_ten(power) <= x.abs()).unwrap_or(guess - 1)
}

impl Digits {
    const DOUBLE: Self = Self { significant: DOUBLE_DIGITS, places: usize::MAX };

    pub fn significant(count: usize) -> Self {
        if (FEWEST_DIGITS..DOUBLE_DIGITS).contains(&count) {
            Self { significant: count, ..Self::DOUBLE }
        } else {
            Self::DOUBLE
        }
    }

    /// Those of a number that is a decimal with a fractional part.
    pub fn written(x: &Rational) -> Option<Self> {
        /// No decimal with fewer digits than a double has more after the point, unless it is tiny.
        const MOST_PLACES: usize = 36;
        let scaled = Some(x.abs() * Rational::power_of_ten(MOST_PLACES as i64)).filter(Rational::is_integer)?;
        let written = scaled.to_string();
        let significant = written.trim_end_matches('0').len();
        let places = (MOST_PLACES + significant).checked_sub(written.len())?;
        (!x.is_integer()).then_some(Self { significant, places })
    }

    /// The most that any of these numbers has. Whole numbers say nothing of it.
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Self {
        let mut most = Self { significant: 0, places: 0 };
        for x in numbers.into_iter().filter(|x| !x.is_integer()) {
            let Some(own) = Self::written(x).filter(|own| own.significant < DOUBLE_DIGITS) else { return Self::DOUBLE };
            most = Self { significant: most.significant.max(own.significant), places: most.places.max(own.places) };
        }
        if most.significant < FEWEST_DIGITS { Self::DOUBLE } else { most }
    }

    /// How far a number may be off, if it is a coordinate of a point whose largest one has this size.
    fn error(self, x: &Rational, size: &Rational) -> Rational {
        // A double is computed, and sums leave it with the error of their largest term: a few units of its last bit.
        let computed = size * Rational::new(1, 1 << 51);
        if self.significant >= DOUBLE_DIGITS {
            return computed;
        }
        let by_significant = (!x.is_zero()).then(|| decimal_exponent(x) + 1 - self.significant as i64);
        let by_places = i64::try_from(self.places).ok().map(|places| -places);
        let last = by_significant.max(by_places).map(|power| Rational::power_of_ten(power) / Rational::from(2));
        last.unwrap_or_default().max(computed)
    }
}

/// The rounding of one file.
#[derive(Clone, Debug)]
pub(crate) struct Rounding {
    coordinates: Digits,
    weights: Digits,
    /// An error that every coordinate may have, whatever its digits.
    least: Rational,
    /// That with which the file was snapped.
    pub tolerance: Rational,
}

/// A number between -1 and 1, with few bits.
fn uniform(random: &mut SplitMix64) -> Rational {
    Rational::new(2 * (random.next_u64() % 256) as i64 - 255, 256)
}

/// A power of two that is about as large, so that sums with it stay short.
fn coarse(x: Rational) -> Rational {
    let (above, below) = (x.numerator().bits() as usize, x.denominator().bits() as usize);
    if x.is_zero() { x } else { Rational::from(2).power(above) / Rational::from(2).power(below) }
}

/// Equal points get equal numbers, so that neighbours stay joined.
fn random_at(point: &[Rational], seed: u64) -> SplitMix64 {
    let mut hasher = DefaultHasher::new();
    (point, seed).hash(&mut hasher);
    SplitMix64::seed_from_u64(hasher.finish())
}

impl Rounding {
    /// Of a file whose numbers show their digits.
    pub fn of_file(source: &Geometry) -> Self {
        let weights = source.blocks.iter().flat_map(|block| block.weights.iter().flatten());
        Self {
            coordinates: Digits::of(source.points.iter().flatten()),
            weights: Digits::of(weights),
            ..Self::of_digits(0)
        }
    }

    /// Of a case, which may also have fractions and expressions.
    pub fn of_digits(count: usize) -> Self {
        let digits = Digits::significant(count);
        Self { coordinates: digits, weights: digits, least: Rational::zero(), tolerance: Rational::zero() }
    }

    /// The significant digits of its coordinates or its weights, whichever are fewer.
    pub fn digits(&self) -> usize {
        self.coordinates.significant.min(self.weights.significant)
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
    pub fn jittered(&self, geometry: &Geometry, seed: u64) -> Geometry {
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
