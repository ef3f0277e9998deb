//! Whether a condition is zero to within the rounding: by its size, held against what the rounding does to it.
//!
//! No fixed threshold can tell. A slightly curved interface has true conditions of size 1e-20, which the rounding hardly
//! changes, and a file with six digits has conditions of size 1e-4 that are nothing but rounding.

use super::number::{Float, Spread};

/// A few hundred operations leave an error of this many units in the last place.
const ARITHMETIC_UNITS: f64 = 1_000.0;
/// The numbers of a file went through operations too, so a condition may exceed its spread by this power of it and
/// still be rounding: 1,000 times with doubles, and 16 times with six digits.
const LEEWAY_EXPONENT: f64 = -0.2;
/// Beyond this power of the rounding, it is a true one: a million times with doubles, and 250 times with six digits.
/// A mesh with so many digits comes nearer than that to a special position too seldom for it to be chance.
const CLEAR_EXPONENT: f64 = -0.4;
/// Below this, a spread is no longer that of a double.
const FINEST_SPREAD: f64 = 1e-15;
/// A condition of this size, among others of size 1, is a true one however coarse the rounding is.
const LARGE: f64 = 0.03;
/// Nor is one of this size in doubt, or every mesh with few digits would be.
const UNSUSPICIOUS: f64 = 0.003;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Judgement {
    Zero,
    Doubtful,
    True,
}

/// A condition, in units of the terms that it was computed from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    pub size: f64,
    /// What the rounding of the file does to it, or at least what the arithmetic does.
    pub spread: f64,
    /// Whether the arithmetic alone explains its size.
    is_invisible: bool,
    /// Whether it is so small that the next one may be invisible, and true all the same.
    is_at_limit: bool,
}

fn clear_significance(rounding: f64) -> f64 {
    rounding.max(FINEST_SPREAD).powf(CLEAR_EXPONENT)
}

impl Measure {
    pub fn of<'a, F: Float + 'a>(entries: impl IntoIterator<Item = &'a Spread<F>>, unit: f64) -> Self {
        let (mut size, mut spread) = (0.0, F::EPSILON * unit);
        for entry in entries {
            (size, spread) = (entry.size().max(size), entry.spread().max(spread));
        }
        let (size, spread) = (size / unit, spread / unit);
        Self {
            size,
            spread,
            is_invisible: size <= ARITHMETIC_UNITS * F::EPSILON,
            is_at_limit: size < F::SMALLEST_PIVOT,
        }
    }

    /// How many times its spread it is.
    pub fn significance(self) -> f64 {
        self.size / self.spread
    }

    /// `rounding` is that of the cells' coordinates, in units of their size.
    pub fn judge(self, rounding: f64) -> Judgement {
        let clear = clear_significance(self.spread.max(rounding));
        let leeway = self.spread.max(FINEST_SPREAD).powf(LEEWAY_EXPONENT).min(clear);
        if self.is_invisible || self.size < LARGE && self.significance() <= leeway {
            Judgement::Zero
        } else if self.size < UNSUSPICIOUS && self.significance() < clear {
            Judgement::Doubtful
        } else {
            Judgement::True
        }
    }
}

/// What the judgements of many conditions add up to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    /// The highest significance of a condition that counts as zero, and the lowest of one that does not.
    highest_zero: f64,
    lowest_kept: f64,
    /// How many were kept in doubt, and the facet of the first.
    pub doubtful: usize,
    pub doubted_facet: Option<usize>,
    /// The first facet with a condition that counts as zero, although the floats see that it is not.
    pub rounded_facet: Option<usize>,
    /// Whether true conditions may be too small for the floats to see.
    pub is_beyond_floats: bool,
}

impl Default for Gap {
    fn default() -> Self {
        Self {
            highest_zero: 1.0,
            lowest_kept: f64::INFINITY,
            doubtful: 0,
            doubted_facet: None,
            rounded_facet: None,
            is_beyond_floats: false,
        }
    }
}

impl Gap {
    pub fn record(&mut self, measure: Measure, judgement: Judgement, facet: usize) {
        match judgement {
            Judgement::Zero if measure.is_invisible => {}
            Judgement::Zero => {
                self.highest_zero = self.highest_zero.max(measure.significance());
                self.rounded_facet.get_or_insert(facet);
            }
            _ => {
                self.lowest_kept = self.lowest_kept.min(measure.significance());
                self.is_beyond_floats |= measure.is_at_limit;
            }
        }
        if judgement == Judgement::Doubtful {
            self.doubtful += 1;
            self.doubted_facet.get_or_insert(facet);
        }
    }

    pub fn joined(self, other: Self) -> Self {
        Self {
            highest_zero: self.highest_zero.max(other.highest_zero),
            lowest_kept: self.lowest_kept.min(other.lowest_kept),
            doubtful: self.doubtful + other.doubtful,
            doubted_facet: self.doubted_facet.or(other.doubted_facet),
            rounded_facet: self.rounded_facet.or(other.rounded_facet),
            is_beyond_floats: self.is_beyond_floats || other.is_beyond_floats,
        }
    }

    /// Whether it is wide enough to tell how many conditions vanish, where some do.
    pub fn is_clear(self, rounding: f64) -> bool {
        self.lowest_kept >= clear_significance(rounding)
    }

    /// The factor between the conditions that count as zero and the others.
    pub fn width(self) -> f64 {
        self.lowest_kept.min(1.0 / f64::EPSILON) / self.highest_zero
    }
}
