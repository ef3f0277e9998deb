//! Affine relations among points, solved exactly and one at a time, each by a small move of one point.

use super::skeleton::Skeleton;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Rational, Ring, dot};
use crate::element::{Point, Vector};

pub(super) struct System<'a> {
    /// Where the free points are.
    points: Vec<Point>,
    /// Each other point, as a combination of points that were free when it was last looked at.
    definitions: Vec<Option<Sparse<Rational>>>,
    reaches: &'a [Rational],
    /// The points before this one do not move.
    first_free: usize,
    is_corner: Vec<bool>,
}

impl<'a> System<'a> {
    /// A point may move this many times its reach, since the errors of several points meet in a relation.
    pub const LEEWAY: i64 = 8;

    pub fn new(points: Vec<Point>, skeleton: &'a Skeleton) -> Self {
        let mut is_corner = vec![false; points.len()];
        for terms in skeleton.corners.iter().map(|corner| skeleton.terms(corner.nodes[0])) {
            terms.iter().for_each(|term| is_corner[term.0] |= terms.len() == 1);
        }
        Self { is_corner, ..Self::without_corners(points, &skeleton.point_reaches, 0) }
    }

    pub fn without_corners(points: Vec<Point>, reaches: &'a [Rational], first_free: usize) -> Self {
        Self {
            definitions: vec![None; points.len()],
            is_corner: vec![false; points.len()],
            points,
            reaches,
            first_free,
        }
    }

    /// Replaces the defined points, whose own definitions must be in free points.
    fn substituted(&self, terms: &Sparse<Rational>) -> Sparse<Rational> {
        let expand = |(point, factor): &(usize, Rational)| match &self.definitions[*point] {
            Some(definition) => definition.iter().map(|(other, share)| (*other, share * factor)).collect(),
            None => vec![(*point, factor.clone())],
        };
        sparse::collect(terms.iter().flat_map(expand))
    }

    /// The same combination in free points. Chains of definitions can be as long as the mesh, so this does not recurse.
    fn reduced(&mut self, terms: &Sparse<Rational>) -> Sparse<Rational> {
        let is_stale = |this: &Self, point: usize| {
            this.definitions[point].iter().flatten().any(|term| this.definitions[term.0].is_some())
        };
        let mut open: Vec<usize> = terms.iter().map(|term| term.0).collect();
        while let Some(point) = open.pop() {
            let Some(definition) = self.definitions[point].as_ref().filter(|_| is_stale(self, point)) else { continue };
            let waiting: Vec<usize> = definition.iter().map(|term| term.0).filter(|&k| is_stale(self, k)).collect();
            if waiting.is_empty() {
                self.definitions[point] = Some(self.substituted(definition));
            } else {
                open.extend(std::iter::once(point).chain(waiting));
            }
        }
        self.substituted(terms)
    }

    fn combine(&self, free: &Sparse<Rational>) -> Vec<Rational> {
        let coordinate =
            |c: usize| dot(free.iter().map(|term| &term.1), free.iter().map(|term| &self.points[term.0].0[c]));
        (0..free.first().map_or(0, |term| self.points[term.0].0.len())).map(coordinate).collect()
    }

    /// Where an affine combination of points now lies.
    pub fn evaluate(&mut self, terms: &Sparse<Rational>) -> Point {
        let free = self.reduced(terms);
        Point(self.combine(&free))
    }

    /// Makes a combination zero, if a small move of one of the points that `may_move` admits does that.
    pub fn impose(&mut self, terms: &Sparse<Rational>, may_move: impl Fn(usize) -> bool) {
        // Beyond these, solving would cost more than the mesh does, and its numbers would slow everything after it.
        const MOST_TERMS: usize = 64;
        const MOST_BITS: u64 = 1_024;
        /// A coordinate with more bits is no simple fraction.
        const SIMPLE_BITS: u64 = 32;
        let free = self.reduced(terms);
        if free.len() > MOST_TERMS || free.iter().any(|term| term.1.height() > MOST_BITS) {
            return;
        }
        let miss = Vector(self.combine(&free)).extent() / Rational::from(Self::LEEWAY);
        let least = free.iter().map(|term| term.1.abs()).max().unwrap_or_default() / Rational::from(3);
        let suits = |&&(point, ref factor): &&(usize, Rational)| {
            point >= self.first_free && may_move(point) && miss <= factor.abs() * &self.reaches[point]
        };
        // A large factor keeps errors from growing. Corners and simple fractions are the likeliest to be right.
        let looseness = |&&(point, ref factor): &&(usize, Rational)| {
            let is_long = self.points[point].0.iter().any(|x| x.height() > SIMPLE_BITS);
            (factor.abs() >= least, !self.is_corner[point], is_long, factor.abs())
        };
        if let Some((pivot, factor)) = free.iter().filter(suits).max_by_key(looseness) {
            let others = free.iter().filter(|term| term.0 != *pivot);
            self.definitions[*pivot] = Some(others.map(|(point, share)| (*point, -(share / factor))).collect());
        }
    }

    /// All points, if the free ones are at these places.
    pub fn solution_from(&mut self, free: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
        self.points = free.iter().cloned().map(Point).collect();
        (0..free.len()).map(|point| self.evaluate(&vec![(point, Rational::one())]).0).collect()
    }

    /// All points; `None` if small moves have added up to a large one.
    pub fn solution(mut self, original: &[Vec<Rational>]) -> Option<Vec<Vec<Rational>>> {
        let solve = |(point, original): (usize, &Vec<Rational>)| {
            let moved = self.evaluate(&vec![(point, Rational::one())]);
            let bound = &self.reaches[point] * Rational::from(2 * Self::LEEWAY);
            (moved.0 == *original || moved.to(&Point(original.clone())).extent() <= bound).then_some(moved.0)
        };
        original.iter().enumerate().map(solve).collect()
    }
}
