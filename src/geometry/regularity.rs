//! The proof that an element is regular: the Bernstein coefficients of det J share a sign, after subdivision.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::Net;
use super::subdivision::{Cell, quarters};
use crate::algebra::{Integer, Patch, Rational, Ring, Shape, binomials, clear_denominators};
use crate::error::{Error, Result};

/// The sign of det J. On a surface it is always `Positive`, and stands for nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    Positive,
    Negative,
}

impl Net {
    /// Proves that the Jacobian has full rank on the closed domain.
    pub(crate) fn prove_regular(&self) -> Result<Orientation> {
        self.with_integers().0.prove_regular()
    }

    /// The net times the least common denominator of its coordinates, and that denominator.
    pub(crate) fn with_integers(&self) -> (Net<Integer>, Integer) {
        let (integers, denominator) = clear_denominators(self.values());
        let mut integers = integers.into_iter();
        (self.map(|_| integers.next().unwrap_or_default()), denominator)
    }
}

impl Net<Integer> {
    /// The sign of det J of a planar net, if its Bernstein coefficients show it without subdivision.
    pub(crate) fn evident_orientation(&self) -> Option<Orientation> {
        shared_sign(scaled_jacobian(&self.coordinates()[0], &self.coordinates()[1]).values(), &Integer::zero())
    }

    pub(crate) fn prove_regular(&self) -> Result<Orientation> {
        if self.is_planar() {
            return constant_sign(&scaled_jacobian(&self.coordinates()[0], &self.coordinates()[1]), "det J");
        }
        let minors =
            [(0, 1), (1, 2), (2, 0)].map(|(a, b)| scaled_jacobian(&self.coordinates()[a], &self.coordinates()[b]));
        if minors.iter().any(|minor| shared_sign(minor.values(), &Integer::zero()).is_some()) {
            return Ok(Orientation::Positive);
        }
        let (shape, degree) = (self.shape(), minors[0].degree());
        let mut normal_squared = Patch::zero(shape, 2 * degree);
        for minor in &minors {
            let terms: Vec<_> = shape.indices(degree).zip(minor.values().iter().cloned()).collect();
            add_product(&mut normal_squared, &terms, &terms);
        }
        constant_sign(&normal_squared, "the surface normal")
    }
}

type Terms<R> = Vec<((usize, usize), R)>;

/// det J up to a positive factor, with each Bernstein coefficient times its weight. In that form products convolve.
pub(crate) fn scaled_jacobian<R: Ring>(x: &Patch<R>, y: &Patch<R>) -> Patch<R> {
    let (shape, n) = (x.shape(), x.degree());
    let pascal: Vec<Vec<R>> = (0..=n).map(binomials).collect();
    let derivative = |patch: &Patch<R>, (di, dj): (usize, usize), negate: bool| -> Terms<R> {
        let inside = |&(i, j): &(usize, usize)| i + di <= n && j + dj < shape.row_length(n, i + di);
        let term = |(i, j): (usize, usize)| {
            let weight = match shape {
                Shape::Triangle => pascal[n - 1][i].times(&pascal[n - 1 - i][j]),
                Shape::Quad => pascal[n - di][i].times(&pascal[n - dj][j]),
            };
            let (from, to) = (&patch[(i, j)], &patch[(i + di, j + dj)]);
            ((i, j), if negate { from.minus(to) } else { to.minus(from) }.times(&weight))
        };
        shape.indices(n).filter(inside).map(term).collect()
    };
    let mut determinant = Patch::zero(shape, 2 * n - 2 + shape.sigma());
    add_product(&mut determinant, &derivative(x, (1, 0), false), &derivative(y, (0, 1), false));
    add_product(&mut determinant, &derivative(x, (0, 1), true), &derivative(y, (1, 0), false));
    determinant
}

fn add_product<R: Ring>(sum: &mut Patch<R>, left: &Terms<R>, right: &Terms<R>) {
    for ((i, j), a) in left {
        right.iter().for_each(|((k, l), b)| sum[(i + k, j + l)].add_product(a, b));
    }
}

fn shared_sign<T: Ord>(values: &[T], zero: &T) -> Option<Orientation> {
    let sign = values[0].cmp(zero);
    let orientation = if sign.is_gt() { Orientation::Positive } else { Orientation::Negative };
    (sign.is_ne() && values.iter().all(|value| value.cmp(zero) == sign)).then_some(orientation)
}

fn constant_sign(scaled: &Patch<Integer>, what: &str) -> Result<Orientation> {
    if let Some(orientation) = shared_sign(scaled.values(), &Integer::zero()) {
        return Ok(orientation);
    }
    let (shape, degree) = (scaled.shape(), scaled.degree());
    let weights = shape.weights::<Integer>(degree);
    let whole =
        Patch::from_fn(shape, degree, |i, j| Rational::from_integers(scaled[(i, j)].clone(), weights[(i, j)].clone()));
    // The sign of the area is the one to prove; a witness is a point that lacks it.
    let sign = whole.values().iter().fold(Rational::zero(), |sum, x| sum + x).sign().then(Ordering::Greater);
    // A zero at an irrational point is never met, so the search must end. Each cell costs about
    // degree^4 operations, each quadratic in the length of the numbers.
    const WORK: usize = 20_000_000;
    const DEEPEST: usize = 128;
    let length = 1 + whole.values().iter().map(Rational::height).max().unwrap_or(0) as usize / 256;
    let mut budget = (WORK / degree.max(1).pow(4) / length.pow(2)).clamp(64, 4_000);
    let mut open = VecDeque::from([(Cell::whole(shape), whole.clone(), 0)]);
    while let Some((cell, patch, depth)) = open.pop_front() {
        if patch.values().iter().all(|value| value.sign() == sign) {
            continue;
        }
        let simplest = cell.simplest_point();
        for point in cell.corners.iter().chain(&simplest) {
            let found = whole.evaluate(point).sign();
            if found != sign {
                return Err(irregular(what, point, found));
            }
        }
        if budget == 0 || depth == DEEPEST {
            let [u, v] = cell.corners[0].each_ref().map(Rational::to_f64);
            return Err(Error::new(
                format!(
                    "the element could not be proved regular: {what} is zero or nearly zero near (u, v) = ({u:.6}, {v:.6})"
                ),
                "move the control points near there away from degeneracy",
            ));
        }
        budget -= 1;
        open.extend(quarters(shape).iter().map(|part| (cell.part(part), patch.restricted(&part.corners), depth + 1)));
    }
    Ok(if sign.is_gt() { Orientation::Positive } else { Orientation::Negative })
}

fn irregular(what: &str, [u, v]: &[Rational; 2], found: Ordering) -> Error {
    let fault = match found {
        Ordering::Equal => format!("the element is not regular: {what} vanishes"),
        Ordering::Less => format!("the element folds: {what} is positive elsewhere but negative"),
        Ordering::Greater => format!("the element folds: {what} is negative elsewhere but positive"),
    };
    Error::new(
        format!("{fault} at (u, v) = ({u}, {v})"),
        "check the order of the control points near there; a straight quadrilateral must be strictly convex",
    )
}
