//! The proof that an element is regular: the Bernstein coefficients of det J share a sign, after subdivision.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::Net;
use crate::algebra::{Integer, Rational, Ring, Word, binomial, clear_denominators, dense, primitive_integers};
use crate::bernstein::{Patch, Shape};
use crate::complex::{Region, quarters};
use crate::error::{Error, Result};
use crate::workers::checkpoint;

/// The sign of det J. On a surface it is always `Positive`, and stands for nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    Positive,
    Negative,
}

/// The proof that the Jacobian has full rank on the closed domain, but for some corners.
#[derive(Clone, Debug)]
pub(crate) struct Regular {
    pub orientation: Orientation,
    pub flat_corners: Vec<usize>,
}

impl Net {
    pub(crate) fn prove_regular(&self) -> Result<Regular> {
        self.with_integers().0.prove_regular()
    }

    /// The net times the least common denominator of its coordinates, and that denominator.
    pub(crate) fn with_integers(&self) -> (Net<Integer>, Integer) {
        checkpoint();
        let (integers, denominator) = clear_denominators(self.values());
        let mut integers = integers.into_iter();
        (self.map(|_| integers.next().unwrap_or_default()), denominator)
    }
}

impl Net<Integer> {
    /// The sign of det J of a planar net, if its Bernstein coefficients show it without subdivision.
    pub(crate) fn evident_orientation(&self) -> Option<Orientation> {
        self.evident_sign([0, 1])
    }

    /// The same for the minor of two coordinates.
    fn evident_sign(&self, chart: [usize; 2]) -> Option<Orientation> {
        let in_words = self.weight().is_none().then(|| sign_in_words(chart.map(|c| &self.coordinates()[c]))).flatten();
        in_words.unwrap_or_else(|| shared_sign(self.scaled_jacobian(chart).values()))
    }

    pub(crate) fn prove_regular(&self) -> Result<Regular> {
        let charts: &[[usize; 2]] = if self.is_planar() { &[[0, 1]] } else { &[[0, 1], [1, 2], [2, 0]] };
        if let Some(sign) = charts.iter().find_map(|&chart| self.evident_sign(chart)) {
            let orientation = if self.is_planar() { sign } else { Orientation::Positive };
            return Ok(Regular { orientation, flat_corners: Vec::new() });
        }
        Search::new(charts.iter().map(|&chart| unscaled(&self.scaled_jacobian(chart))).collect()).run()
    }
}

impl<R: Ring> Net<R> {
    /// As [`scaled_jacobian`], for two of the coordinates. With weights it is det J times the cube of their function.
    pub(crate) fn scaled_jacobian(&self, chart: [usize; 2]) -> Patch<R> {
        let [x, y] = chart.map(|c| &self.coordinates()[c]);
        let Some(w) = self.weight() else { return scaled_jacobian(x, y) };
        let (shape, n) = (self.shape(), self.degree());
        let (mut sum, binomials) = (Patch::zero(shape, 3 * n - 2 + shape.sigma()), shape.weights::<R>(n));
        for [a, b, c] in [[w, x, y], [x, y, w], [y, w, x]] {
            let minor = scaled_jacobian(b, c);
            add_product(
                &mut sum,
                &shape.indices(n).map(|index| (index, a[index].times(&binomials[index]))).collect(),
                &shape.indices(minor.degree()).zip(minor.values().iter().cloned()).collect(),
            );
        }
        sum
    }
}

/// The [`shared_sign`] of [`scaled_jacobian`], if the leading bits of the coordinates decide it.
///
/// With b bits and the degree n, the terms of a derivative sum to at most `2^(b + 1) 4^n` in size, and a coefficient is
/// at most two products of such sums. The bits that are cut move such a sum by less than `4^n`, and so a coefficient by
/// less than `2^(b + 4) 16^n`.
fn sign_in_words(coordinates: [&Patch<Integer>; 2]) -> Option<Option<Orientation>> {
    let degree = coordinates[0].degree() as u64;
    let is_ordinary = |patch: &&Patch<Integer>| !patch.values().iter().any(Integer::is_irrational);
    let bits = 61u64.checked_sub(2 * degree).filter(|_| coordinates.iter().all(is_ordinary))?;
    let shift = |patch: &Patch<Integer>| patch.values().iter().map(Integer::bits).fold(bits, u64::max) - bits;
    let shifts = coordinates.map(shift);
    let [x, y] = [0, 1].map(|c| coordinates[c].map(|value| Word::shifted(value, shifts[c])));
    let minor = scaled_jacobian(&x, &y);
    if shifts == [0, 0] {
        return Some(shared_sign(minor.values()));
    }
    let (error, values) = (Word::power_of_two(bits + 4 + 4 * degree), minor.values());
    let positive = values.iter().filter(|&&value| value > error).count();
    let negative = values.iter().filter(|value| value.negated() > error).count();
    (positive.min(negative) > 0 || positive + negative == values.len()).then(|| shared_sign(values))
}

type Terms<R> = Vec<((usize, usize), R)>;

/// det J up to a positive factor, with each Bernstein coefficient times its weight. In that form products convolve.
fn scaled_jacobian<R: Ring>(x: &Patch<R>, y: &Patch<R>) -> Patch<R> {
    let (shape, n) = (x.shape(), x.degree());
    let derivative = |patch: &Patch<R>, (di, dj): (usize, usize), negate: bool| -> Terms<R> {
        let mut terms = Vec::with_capacity(patch.values().len());
        for i in 0..=n - di {
            let last = shape.row_length(n, i + di) - 1;
            let (Some(last), outer) = (last.checked_sub(dj), n - if shape == Shape::Quad { di } else { 1 }) else {
                continue;
            };
            for (j, (from, to)) in patch.row(i).iter().zip(&patch.row(i + di)[dj..]).enumerate() {
                let mut difference = if negate { from.minus(to) } else { to.minus(from) };
                difference.scale(&binomial::<R>(outer, i).times(&binomial(last, j)));
                terms.push(((i, j), difference));
            }
        }
        terms
    };
    let mut determinant = Patch::zero(shape, 2 * n - 2 + shape.sigma());
    add_product(&mut determinant, &derivative(x, (1, 0), false), &derivative(y, (0, 1), false));
    add_product(&mut determinant, &derivative(x, (0, 1), true), &derivative(y, (1, 0), false));
    determinant
}

fn add_product<R: Ring>(sum: &mut Patch<R>, left: &Terms<R>, right: &Terms<R>) {
    for row in right.chunk_by(|a, b| a.0.0 == b.0.0) {
        for ((i, j), a) in left {
            let sums = &mut sum.row_mut(i + row[0].0.0)[*j..];
            row.iter().for_each(|((_, l), b)| sums[*l].add_product(a, b));
        }
    }
}

fn shared_sign<R: Ring + Ord>(values: &[R]) -> Option<Orientation> {
    let zero = &R::zero();
    let sign = values[0].cmp(zero);
    let orientation = if sign.is_gt() { Orientation::Positive } else { Orientation::Negative };
    (sign.is_ne() && values.iter().all(|value| value.cmp(zero) == sign)).then_some(orientation)
}

/// A positive multiple of the Bernstein coefficients.
fn unscaled(scaled: &Patch<Integer>) -> Patch<Integer> {
    let (shape, degree) = (scaled.shape(), scaled.degree());
    let reciprocals = shape.weights::<Rational>(degree).map(|weight| Rational::one() / weight);
    let factors = primitive_integers(reciprocals.values());
    Patch::new(shape, degree, scaled.values().iter().zip(factors).map(|(x, factor)| x * factor).collect())
}

/// Positive multiples of a polynomial on the cells of [`quarters`].
fn quartered(patch: &Patch<Integer>) -> Vec<Patch<Integer>> {
    checkpoint();
    let (shape, n) = (patch.shape(), patch.degree());
    if shape == Shape::Triangle {
        let whole = patch.map(|x| Rational::from_integer(x.clone()));
        let part = |cell: &Region| Patch::new(shape, n, primitive_integers(whole.restricted(&cell.corners).values()));
        return quarters(shape).iter().map(part).collect();
    }
    // De Casteljau's algorithm on whole rows, with sums in place of means.
    let halves = |mut level: Vec<Vec<Integer>>| {
        let mut both = [Vec::new(), Vec::new()];
        for k in (0..=n).rev() {
            for (half, row) in both.iter_mut().zip([&level[0], &level[k]]) {
                half.push(row.iter().map(|x| x << k as u64).collect::<Vec<Integer>>());
            }
            level = level.windows(2).map(|two| two[0].iter().zip(&two[1]).map(|(a, b)| a + b).collect()).collect();
        }
        both[1].reverse();
        both.map(|half| dense::transposed(&half))
    };
    let parts = halves(patch.rows().map(<[Integer]>::to_vec).collect()).into_iter().flat_map(halves);
    parts.map(|rows| Patch::new(shape, n, rows.concat())).collect()
}

/// The search for a subdivision on each cell of which det J, or on a surface one of the three minors, has a sign.
struct Search {
    minors: Vec<Patch<Integer>>,
    /// In the plane, the sign of the area. A witness is a point that lacks it.
    sign: Option<Ordering>,
    flat_corners: Vec<usize>,
}

impl Search {
    fn new(minors: Vec<Patch<Integer>>) -> Self {
        let area = || minors[0].values().iter().sum::<Integer>().cmp(&Integer::zero()).then(Ordering::Greater);
        let is_flat = |&corner: &usize| minors.iter().all(|minor| minor.corner(corner).is_zero());
        let flat_corners = (0..minors[0].shape().corners().len()).filter(is_flat).collect();
        Self { sign: (minors.len() == 1).then(area), flat_corners, minors }
    }

    fn is_flat_corner(&self, point: &[Rational; 2]) -> bool {
        self.flat_corners.iter().any(|&corner| Region::whole(self.minors[0].shape()).corners[corner] == *point)
    }

    /// At any point but one corner, the Bernstein polynomial of another corner is positive.
    fn has_sign(&self, cell: &Region, minor: &Patch<Integer>) -> bool {
        let zeros: Vec<usize> = (0..cell.corners.len()).filter(|&corner| minor.corner(corner).is_zero()).collect();
        let keeps = |sign: Ordering| minor.values().iter().all(|value| value.cmp(&Integer::zero()) != sign.reverse());
        zeros.len() <= 1
            && zeros.iter().all(|&corner| self.is_flat_corner(&cell.corners[corner]))
            && self.sign.map_or_else(|| keeps(Ordering::Greater) || keeps(Ordering::Less), keeps)
    }

    /// Refuses a point at which the minors have these signs, if that shows a fold or a zero.
    fn judge(&self, point: &[Rational; 2], mut signs: impl Iterator<Item = Ordering>) -> Result<()> {
        let fault = match (self.sign, signs.find(|sign| sign.is_ne())) {
            (_, None) if !self.is_flat_corner(point) => format!("the element is not regular: {} vanishes", self.what()),
            (Some(Ordering::Greater), Some(Ordering::Less)) => {
                "the element folds: det J is positive elsewhere but negative".into()
            }
            (Some(Ordering::Less), Some(Ordering::Greater)) => {
                "the element folds: det J is negative elsewhere but positive".into()
            }
            _ => return Ok(()),
        };
        Err(Error::new(format!("{fault} at (u, v) = ({}, {})", point[0], point[1]), REMEDY))
    }

    fn what(&self) -> &'static str {
        if self.sign.is_some() { "det J" } else { "the surface normal" }
    }

    fn run(self) -> Result<Regular> {
        // A zero at an irrational point is never met, so the search must end. Each cell costs up to about
        // degree^4 operations, each quadratic in the length of the numbers.
        const WORK: usize = 20_000_000;
        const DEEPEST: usize = 128;
        let (shape, degree) = (self.minors[0].shape(), self.minors[0].degree());
        let whole: Vec<Patch> =
            self.minors.iter().map(|minor| minor.map(|x| Rational::from_integer(x.clone()))).collect();
        let length = 1 + whole.iter().flat_map(Patch::values).map(Rational::height).max().unwrap_or(0) as usize / 256;
        let mut budget = (WORK / degree.max(1).pow(4) / length.pow(2) / whole.len()).clamp(64, 4_000);
        let mut open = VecDeque::from([(Region::whole(shape), self.minors.clone(), 0)]);
        while let Some((cell, minors, depth)) = open.pop_front() {
            if minors.iter().any(|minor| self.has_sign(&cell, minor)) {
                continue;
            }
            for (corner, point) in cell.corners.iter().enumerate() {
                self.judge(point, minors.iter().map(|minor| minor.corner(corner).cmp(&Integer::zero())))?;
            }
            if let Some(point) = cell.simplest_point() {
                self.judge(&point, whole.iter().map(|minor| minor.evaluate(&point).sign()))?;
            }
            if budget == 0 || depth == DEEPEST {
                let ([u, v], what) = (cell.corners[0].each_ref().map(Rational::to_f64), self.what());
                return Err(Error::new(
                    format!(
                        "the element could not be proved regular: {what} is zero or nearly zero near (u, v) = ({u:.6}, {v:.6})"
                    ),
                    "move the control points near there away from degeneracy",
                ));
            }
            budget -= 1;
            let parts = dense::transposed(&minors.iter().map(quartered).collect::<Vec<_>>());
            open.extend(quarters(shape).iter().zip(parts).map(|(part, minors)| (cell.part(part), minors, depth + 1)));
        }
        let orientation = if self.sign == Some(Ordering::Less) { Orientation::Negative } else { Orientation::Positive };
        Ok(Regular { orientation, flat_corners: self.flat_corners })
    }
}

pub(crate) const REMEDY: &str =
    "check the order of the control points near there; a straight quadrilateral must be strictly convex";

#[cfg(test)]
mod tests {
    use super::*;

    /// Tests trap an overflow. Alternating signs make the differences largest.
    #[test]
    fn machine_words_give_the_sign_of_long_numbers_at_every_size() {
        for (shape, degree, bits) in [Shape::Triangle, Shape::Quad].into_iter().flat_map(|shape| {
            [1, 2, 3, 7, 12]
                .into_iter()
                .flat_map(move |degree| (30..66).chain([127, 128, 300]).map(move |bits| (shape, degree, bits)))
        }) {
            let most = (&Integer::one() << bits) - Integer::one();
            let zigzag = |k: usize| &most * Integer::from([1, -1][k % 2]);
            let ramp = |k: usize| &most / Integer::from(degree) * Integer::from(k);
            for (along, sign) in [(&ramp as &dyn Fn(usize) -> Integer, 1), (&ramp, -1), (&zigzag, 1)] {
                let x = Patch::from_fn(shape, degree, |i, _| along(i) * Integer::from(sign));
                let net = Net::from_coordinates(vec![x, Patch::from_fn(shape, degree, |_, j| along(j))]);
                assert_eq!(net.evident_orientation(), shared_sign(net.scaled_jacobian([0, 1]).values()));
            }
        }
    }

    /// det J at the corner (1, 1) is a positive multiple of `by`, which the cut bits decide.
    #[test]
    fn a_corner_that_is_flat_but_for_the_last_bit_gets_its_exact_sign() {
        for (bits, by) in (40..200).flat_map(|bits| [-1, 0, 1].map(|by| (bits, by))) {
            let unit = (&Integer::one() << bits) / Integer::from(7);
            let coordinate = |[b, c, d]: [i64; 3], by: i64| {
                let [b, c, d] = [b, c, d].map(|k| &unit * Integer::from(k));
                Patch::new(Shape::Quad, 1, vec![Integer::zero(), b, c, d + Integer::from(by)])
            };
            let net = Net::from_coordinates(vec![coordinate([0, 3, 1], by), coordinate([3, 0, 2], 0)]);
            assert_eq!(net.evident_orientation(), (by > 0).then_some(Orientation::Positive), "{bits} bits, {by}");
        }
    }
}
