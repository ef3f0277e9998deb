//! Single numbers: the fraction that one was rounded from, and numbers that were one before they were rounded.

use rayon::prelude::*;

use crate::algebra::{Rational, Ring};
use crate::bernstein::Knots;
use crate::element::Point;
use crate::mesh::Digits;
use crate::source::{Form, Geometry};

/// A number with a few digits that is nearly the same, so that comparing with it is quick.
pub(super) fn short(x: &Rational) -> Rational {
    Rational::simplest_between(x, &(x + x.abs() / Rational::from(1_000)))
}

/// A number, and how far it may be off.
pub(super) struct Rounded {
    pub value: Rational,
    pub reach: Rational,
}

pub(super) const LARGEST_DENOMINATOR: i64 = 1_000_000;

/// The share of all numbers that may pass for a simple one by chance.
pub(super) fn chance(tolerance: &Rational) -> Rational {
    // At the finest and the coarsest tolerance.
    let (least, most) = (Rational::new(1, 1_000_000), Rational::new(1, 50));
    (tolerance * Rational::from(1_000)).clamp(least, most)
}

/// A fraction p / q within reach that is too near to be chance. Every number is within 1 / q^2 of many fractions, so
/// the distance must be far below that: by a factor that grows with the digits that the tolerance trusts.
pub(super) fn fraction(x: &Rational, reach: &Rational, tolerance: &Rational) -> Option<Rational> {
    let chance = chance(tolerance);
    // The convergents of the continued fraction, from the two before the first.
    let (mut before, mut last) = ([Rational::zero(), Rational::one()], [Rational::one(), Rational::zero()]);
    let mut rest = x.clone();
    loop {
        let whole = rest.floor();
        let next = [0, 1].map(|k| &whole * &last[k] + &before[k]);
        if next[1] > Rational::from(LARGEST_DENOMINATOR) {
            return None;
        }
        let candidate = &next[0] / &next[1];
        let distance = (x - &candidate).abs();
        if distance <= *reach && distance * next[1].power(2) <= chance {
            return Some(candidate);
        }
        rest = Rational::one() / (rest - whole);
        before = std::mem::replace(&mut last, next);
    }
}

/// Gives numbers that differ by rounding one value: their fraction if they have one, or else the shortest of them.
/// Unrelated numbers do come near each other, so whatever the tolerance, only the last digits of a double are evened out.
pub(super) fn unified(numbers: &[Rounded], tolerance: &Rational) -> Vec<Rational> {
    /// The bits of a common denominator: more than chance gives small fractions, and fewer than a double can tell.
    const COMMON_BITS: std::ops::RangeInclusive<u64> = 5..=34;
    let caution = (super::usual_tolerance() / tolerance).min(Rational::one());
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    order.par_sort_by_key(|&k| &numbers[k].value);
    let mut clusters: Vec<Vec<usize>> = Vec::new();
    for k in order {
        let is_near = |first: &Rounded| {
            first.value == numbers[k].value
                || &numbers[k].value - &first.value <= (&first.reach).min(&numbers[k].reach) * &caution
        };
        match clusters.last_mut().filter(|cluster| is_near(&numbers[cluster[0]])) {
            Some(cluster) => cluster.push(k),
            None => clusters.push(vec![k]),
        }
    }
    let leader = |cluster: &Vec<usize>| {
        let members = || cluster.iter().map(|&k| &numbers[k]);
        let shortest = members().min_by_key(|member| member.value.height()).expect("a cluster has members");
        (&shortest.value, members().map(|member| &member.reach).min().unwrap_or(&shortest.reach))
    };
    let leaders: Vec<(&Rational, &Rational)> = clusters.iter().map(leader).collect();
    let fractions: Vec<Option<Rational>> = leaders.par_iter().map(|(x, reach)| fraction(x, reach, tolerance)).collect();
    // Where the simple fractions have a common denominator, it shows longer ones that could not be told from chance.
    let grow = |common: Rational, x: &Rational| {
        Some(Rational::from_integer((x * &common).denominator().clone()) * common)
            .filter(|common| common.height() <= *COMMON_BITS.end())
    };
    let common = fractions
        .iter()
        .flatten()
        .try_fold(Rational::one(), grow)
        .filter(|common| COMMON_BITS.contains(&common.height()));
    let value = |((x, reach), simple): (&(&Rational, &Rational), Option<Rational>)| {
        let multiple = |common: &Rational| Some(fraction(&(*x * common), &(*reach * common), tolerance)? / common);
        simple.or_else(|| multiple(common.as_ref()?)).unwrap_or_else(|| (*x).clone())
    };
    let mut values = vec![Rational::zero(); numbers.len()];
    for (cluster, value) in clusters.iter().zip(leaders.par_iter().zip(fractions).map(value).collect::<Vec<_>>()) {
        cluster.iter().for_each(|&k| values[k] = value.clone());
    }
    values
}

/// As [`unified`], for parameters in [0, 1] that may be counted from either end.
pub(super) fn unified_ratios(ratios: Vec<Rounded>, tolerance: &Rational) -> Vec<Rational> {
    let is_far: Vec<bool> = ratios.iter().map(|ratio| ratio.value > Rational::new(1, 2)).collect();
    let mirrored = |value: Rational, is_far: bool| if is_far { Rational::one() - value } else { value };
    let near =
        ratios.into_iter().zip(&is_far).map(|(ratio, &far)| Rounded { value: mirrored(ratio.value, far), ..ratio });
    unified(&near.collect::<Vec<_>>(), tolerance)
        .into_iter()
        .zip(is_far)
        .map(|(value, far)| mirrored(value, far))
        .collect()
}

/// Sizes are unified apart from their signs, which restores mirror symmetry.
pub(super) fn snap_coordinates(points: &mut [Point], reaches: &[Rational], tolerance: &Rational) {
    for c in 0..points.iter().map(|point| point.0.len()).min().unwrap_or(0) {
        let size = |(point, reach): (&Point, &Rational)| Rounded { value: point.0[c].abs(), reach: reach.clone() };
        let sizes = unified(&points.iter().zip(reaches).map(size).collect::<Vec<_>>(), tolerance);
        for (point, size) in points.iter_mut().zip(sizes) {
            point.0[c] = if point.0[c].is_negative() { -size } else { size };
        }
    }
}

pub(super) fn snap_knots_and_weights(geometry: &mut Geometry, tolerance: &Rational) {
    let for_knots = tolerance.max(&geometry.knot_rounding).clone();
    let (mut vectors, mut weights): (Vec<&mut Knots>, Vec<&mut Rational>) = Default::default();
    for block in &mut geometry.blocks {
        weights.extend(block.weights.iter_mut().flatten());
        if let Form::Spline(both) = &mut block.form {
            block.cuts = Default::default();
            vectors.extend(both.iter_mut());
        }
    }
    let rounded = weights.iter().map(|weight| Rounded { value: (**weight).clone(), reach: &**weight * tolerance });
    let values = unified(&rounded.collect::<Vec<_>>(), tolerance);
    weights.into_iter().zip(values).for_each(|(weight, value)| *weight = value);
    snap_knots(vectors, for_knots);
}

/// A knot may move by this fraction of its vector's range.
pub(super) fn snap_knots(vectors: Vec<&mut Knots>, for_knots: Rational) {
    /// It moves at most one of so many parts of the way to the next.
    const PARTS_OF_SPAN: i64 = 100;
    let range = |knots: &Knots| {
        let [start, end] = [knots.degree, knots.dimension()].map(|k| knots.all()[k].clone());
        (end - &start, start)
    };
    let ratios = vectors.iter().flat_map(|knots| {
        let (length, start) = range(knots);
        let all: Vec<Rational> = knots.all().iter().map(|knot| (knot - &start) / &length).collect();
        // On a graded patch a knot must stay far from the next, unless only the last digits of a double part them.
        let noise = Rational::new(4, 10i64.pow(15)) * (Rational::one() + start.abs() / &length);
        let rounded = |value: &Rational| {
            let before = all.partition_point(|other| *other < value - &noise).checked_sub(1);
            let others = before.into_iter().chain([all.partition_point(|other| *other <= value + &noise)]);
            let room = others.filter_map(|k| Some((all.get(k)? - value).abs() / Rational::from(PARTS_OF_SPAN)));
            Rounded { value: value.clone(), reach: room.fold(for_knots.clone(), Rational::min) }
        };
        all.iter().map(rounded).collect::<Vec<_>>()
    });
    let mut ratios = unified_ratios(ratios.collect(), &for_knots).into_iter();
    for knots in vectors {
        let (length, start) = range(knots);
        let moved = ratios.by_ref().take(knots.all().len()).map(|ratio| &start + ratio * &length).collect();
        if let Some(snapped) = Knots::new(knots.degree, moved) {
            *knots = snapped;
        }
    }
}

/// Ten units of the last digit of a source's coordinates, relative to their size.
pub(super) fn last_digits(geometry: &Geometry) -> Rational {
    Rational::power_of_ten(2 - Digits::of(geometry.points.iter().flatten()).significant as i64)
}
