//! How far the numbers of a file may be from those that were meant.

use crate::algebra::{Rational, Ring};

/// A case counts as rounded if one of its decimals has this many significant digits.
pub(crate) const ROUNDED_DIGITS: usize = 12;
/// Numbers with fewer significant digits are taken to be as exact as a double.
const FEWEST_DIGITS: usize = 5;
const DOUBLE_DIGITS: usize = 16;
/// The bits of an irrational number from which its size is read.
const ROUGH_BITS: u64 = 8;

/// The digits with which a program wrote some numbers: so many significant ones, or so many after the point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digits {
    pub significant: usize,
    places: usize,
}

/// The exponent of the leading decimal digit of a number that is not zero, to within the rounding of its bits.
fn decimal_exponent(x: &Rational) -> i64 {
    let rough = x.approximation(ROUGH_BITS);
    let bits = rough.numerator().bits() as i64 - rough.denominator().bits() as i64;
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
    pub fn error(self, x: &Rational, size: &Rational) -> Rational {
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
    pub coordinates: Digits,
    pub weights: Digits,
    /// An error that every coordinate may have, whatever its digits.
    pub least: Rational,
    /// That with which the file was snapped.
    pub tolerance: Rational,
}

impl Rounding {
    /// Of a case, which may also have fractions and expressions.
    pub fn of_digits(count: usize) -> Self {
        let digits = Digits::significant(count);
        Self { coordinates: digits, weights: digits, least: Rational::zero(), tolerance: Rational::zero() }
    }

    /// The significant digits of its coordinates or its weights, whichever are fewer.
    pub fn digits(&self) -> usize {
        self.coordinates.significant.min(self.weights.significant)
    }
}
