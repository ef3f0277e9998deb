//! The usual irrational numbers of a file, such as `sqrt(2)/2` and `(1 + sqrt(5))/2`.
//!
//! They are proposed for all weights that are no simple fractions or for none, and likewise for the coordinates. One
//! root among long decimals would restore no shape, and would slow every step after it.

use std::collections::BTreeMap;

use super::numbers::{LARGEST_DENOMINATOR, Rounded, chance, fraction};
use crate::algebra::{Integer, NumberField, Rational, Ring};
use crate::element::Point;
use crate::source::Geometry;
use crate::workers::checkpoint;

/// Of circles, squares, equilateral triangles and pentagons, and of their turns by 15 degrees.
const RADICANDS: [i64; 4] = [2, 3, 5, 6];
/// Two independent square roots.
const LARGEST_DEGREE: usize = 4;

/// A multiple of the root by a simple fraction.
fn multiple(number: &Rounded, root: &Rational, tolerance: &Rational) -> Option<Rational> {
    // Far more than any file has, and quicker to expand in a continued fraction than the quotient itself.
    const BITS: u64 = 100;
    let factor = fraction(&(&number.value / root).approximation(BITS), &(&number.reach / root), tolerance)?;
    (!factor.is_zero()).then(|| factor * root)
}

/// `(a + b root) / c` with short b and c. About `b c^2` numbers in a unit interval are as simple, so the distance must be
/// far below one over that.
fn sum(number: &Rounded, root: &Rational, tolerance: &Rational) -> Option<Rational> {
    const LARGEST_FACTOR: i64 = 64;
    const LARGEST_DIVISOR: i64 = 32;
    const PLACES: u64 = 64;
    let unit = &Integer::one() << PLACES;
    let fixed = |x: &Rational| (x * Rational::from_integer(unit.clone())).floor().numerator();
    let [value, digits, reach, chance] = [&number.value, root, &number.reach, &chance(tolerance)].map(fixed);
    for c in 1..=LARGEST_DIVISOR {
        for b in (1..=LARGEST_FACTOR).flat_map(|b| [b, -b]) {
            let rest = &value * Integer::from(c) - &digits * Integer::from(b);
            let a = &(&rest + (&unit >> 1)) >> PLACES;
            // The distance, times c.
            let miss = (rest - (&a << PLACES)).abs();
            if miss <= &reach * Integer::from(c) && miss * Integer::from(b.abs() * c) <= chance {
                return Some((Rational::from_integer(a) + Rational::from(b) * root) / Rational::from(c));
            }
        }
    }
    None
}

fn is_long_fraction(x: &Rational) -> bool {
    x.is_rational() && *x.denominator() > Integer::from(LARGEST_DENOMINATOR)
}

/// The numbers in place of the long fractions, if all have one in a small extension of the field.
fn recognized(
    numbers: impl Iterator<Item = Rounded>,
    mut field: NumberField,
    tolerance: &Rational,
) -> Option<BTreeMap<Rational, Rational>> {
    let roots = RADICANDS.map(|radicand| Rational::from(radicand).square_root().expect("it is positive"));
    let mut found = BTreeMap::<Rational, Rational>::new();
    for number in numbers.filter(|number| is_long_fraction(&number.value)) {
        checkpoint();
        if !found.contains_key(&number.value) {
            let as_multiple = roots.iter().find_map(|root| multiple(&number, root, tolerance));
            let exact = as_multiple.or_else(|| roots.iter().find_map(|root| sum(&number, root, tolerance)))?;
            found.insert(number.value.clone(), field.adopt(&exact).ok().filter(|_| field.degree() <= LARGEST_DEGREE)?);
        }
        // The same value may be known more closely at another point.
        if (&found[&number.value] - &number.value).abs() > number.reach {
            return None;
        }
    }
    Some(found)
}

fn replace<'a>(numbers: impl Iterator<Item = &'a mut Rational>, found: &BTreeMap<Rational, Rational>) {
    for number in numbers {
        if let Some(exact) = found.get(number) {
            number.clone_from(exact);
        }
    }
}

pub(super) fn snap_weights(geometry: &mut Geometry, tolerance: &Rational) {
    let rounded = geometry.weights().map(|weight| Rounded { value: weight.clone(), reach: weight * tolerance });
    if let Some(found) = recognized(rounded, geometry.field(), tolerance) {
        replace(geometry.blocks.iter_mut().flat_map(|block| block.weights.iter_mut().flatten()), &found);
    }
}

/// `field` is that of the other numbers.
pub(super) fn snap_coordinates(points: &mut [Point], reaches: &[Rational], field: NumberField, tolerance: &Rational) {
    let rounded = points
        .iter()
        .zip(reaches)
        .flat_map(|(point, reach)| point.0.iter().map(|x| Rounded { value: x.clone(), reach: reach.clone() }));
    if let Some(found) = recognized(rounded, field, tolerance) {
        replace(points.iter_mut().flat_map(|point| &mut point.0), &found);
    }
}

/// What to tell if snapping made numbers irrational.
pub(super) fn describe(before: &Geometry, after: &Geometry) -> Option<String> {
    let changed = before.numbers().zip(after.numbers()).filter(|(old, new)| old.is_rational() && !new.is_rational());
    let (old, new) = changed.min_by_key(|(_, new)| (new.height(), new.is_negative()))?;
    Some(format!("snapping recognized square roots, and reads {} as {new}", Point::short(old)))
}
