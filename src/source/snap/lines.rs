//! Points on lines: vertices on the boundary and inside, the points of straight sides, and corners on tangents.

use rayon::prelude::*;

use super::numbers::{Rounded, fraction, unified_ratios};
use super::skeleton::{Corner, Node, Relation, SharedSide, Skeleton};
use super::system::System;
use crate::algebra::{Rational, Ring, sparse};
use crate::element::Point;

/// How far along a segment a point lies, if it is within reach of it.
fn ratio_on(point: &Point, [start, end]: [&Point; 2], reach: &Rational) -> Option<Rounded> {
    let (along, offset) = (start.to(end), start.to(point));
    let value = offset.dot(&along) / Some(along.norm_squared()).filter(Rational::is_positive)?;
    let is_near = || start.moved(&along.scaled(&value)).to(point).extent() <= *reach;
    (!value.is_negative() && value <= Rational::one() && is_near())
        .then(|| Rounded { value, reach: reach / along.extent() })
}

/// A point between two others on their line.
struct Stop {
    nodes: [Node; 3],
    ratio: Rational,
    is_simple: bool,
    /// The numbers of the three corners, if all three are corners.
    corners: Option<[usize; 3]>,
}

impl Stop {
    fn combination(&self, ratio: &Rational) -> Vec<(Node, Rational)> {
        self.nodes.into_iter().zip([Rational::one(), ratio - Rational::one(), ratio.negated()]).collect()
    }
}

#[derive(Default)]
pub(super) struct Lines {
    stops: Vec<Stop>,
    /// For each corner, its stops: one for each line that passes through it.
    at_corner: Vec<Vec<usize>>,
}

/// The runs of straight sides that go straight on at each corner between their ends, as lists of corners.
fn runs(skeleton: &Skeleton, straight: &[&SharedSide]) -> Vec<Vec<usize>> {
    let corners = &skeleton.corners;
    let mut neighbours = vec![Vec::new(); corners.len()];
    for [a, b] in straight.iter().map(|side| side.ends) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let passages = |(here, around): (usize, &Vec<usize>)| {
        let pairs = around.iter().enumerate().flat_map(|(k, &a)| around[..k].iter().map(move |&b| [a, b]));
        let passes = |ends: &[usize; 2]| {
            ratio_on(&corners[here].point, ends.map(|end| &corners[end].point), &corners[here].reach).is_some()
        };
        pairs.filter(passes).collect()
    };
    let passages: Vec<Vec<[usize; 2]>> = neighbours.par_iter().enumerate().map(passages).collect();
    let onward = |from: usize, here: usize| {
        passages[here].iter().find(|ends| ends.contains(&from)).map(|ends| ends[usize::from(ends[0] == from)])
    };
    let sides = (0..corners.len()).flat_map(|start| neighbours[start].iter().map(move |&next| (start, next)));
    let run = |(start, next): (usize, usize)| {
        let steps = std::iter::successors(Some((start, next)), |&(from, here)| Some((here, onward(from, here)?)));
        std::iter::once(start).chain(steps.take(corners.len()).map(|step| step.1)).collect::<Vec<usize>>()
    };
    let runs = sides.filter(|&(start, next)| onward(next, start).is_none()).map(run);
    runs.filter(|run| run.len() > 2 && run[0] < run[run.len() - 1]).collect()
}

/// The corners that lie between the next control points of two sides, one of them curved or both.
fn tangents(skeleton: &Skeleton) -> Vec<([Node; 3], Rounded)> {
    let mut leaving: Vec<Vec<(&SharedSide, Node)>> = vec![Vec::new(); skeleton.corners.len()];
    for side in skeleton.sides.iter() {
        for (end, j) in side.ends.into_iter().zip([1, side.curve.degree() - 1]) {
            leaving[end].push((side, skeleton.node(side.users[0], (0, j))));
        }
    }
    let is_straight = |side: &SharedSide| {
        let (curve, inner) = (&side.curve, &side.curve.points[1..side.curve.degree()]);
        inner.iter().all(|point| ratio_on(point, [curve.start(), curve.end()], &side.reach).is_some())
    };
    let at_corner = |(corner, around): (&Corner, &Vec<(&SharedSide, Node)>)| {
        let curved: Vec<bool> = around.iter().map(|(side, _)| !is_straight(side)).collect();
        let pairs =
            (0..around.len()).flat_map(|k| (0..k).map(move |l| [k, l])).filter(|&[k, l]| curved[k] || curved[l]);
        let stop = |both: [usize; 2]| {
            let [(a, first), (b, second)] = both.map(|k| around[k]);
            // Two sides of one element on one tangent would make det J vanish.
            if a.users.iter().any(|user| b.users.iter().any(|other| other.element == user.element)) {
                return None;
            }
            let [from, to] = [first, second].map(|(element, index)| skeleton.nets[element].point(index));
            Some(([corner.nodes[0], first, second], ratio_on(&corner.point, [&from, &to], &corner.reach)?))
        };
        pairs.filter_map(stop).collect::<Vec<_>>()
    };
    skeleton.corners.par_iter().zip(&leaving).flat_map_iter(at_corner).collect()
}

impl Lines {
    pub fn new(skeleton: &Skeleton) -> Self {
        let inner_ratios = |side: &SharedSide| {
            let (curve, degree) = (&side.curve, side.curve.degree());
            let ratio = |point| ratio_on(point, [curve.start(), curve.end()], &side.reach);
            curve.points[1..degree].iter().map(ratio).collect::<Option<Vec<Rounded>>>()
        };
        let (straight, ratios): (Vec<&SharedSide>, Vec<Vec<Rounded>>) =
            skeleton.sides.par_iter().filter_map(|side| Some((side, inner_ratios(side)?))).unzip();
        let mut found: Vec<([Node; 3], Option<[usize; 3]>, Rounded)> = Vec::new();
        for run in runs(skeleton, &straight) {
            let (start, end, corner) = (run[0], run[run.len() - 1], |k: usize| &skeleton.corners[k]);
            let stop = |&k: &usize| {
                let ratio = ratio_on(&corner(k).point, [&corner(start).point, &corner(end).point], &corner(k).reach)?;
                Some(([k, start, end].map(|k| corner(k).nodes[0]), Some([k, start, end]), ratio))
            };
            // A gentle curve is straight at each corner, but not as a whole.
            found.extend(run[1..run.len() - 1].iter().map(stop).collect::<Option<Vec<_>>>().unwrap_or_default());
        }
        for (side, ratios) in straight.iter().zip(ratios) {
            let nodes = |j: usize| [j, 0, side.curve.degree()].map(|j| skeleton.node(side.users[0], (0, j)));
            found.extend(ratios.into_iter().zip(1..).map(|(ratio, j)| (nodes(j), None, ratio)));
        }
        found.extend(tangents(skeleton).into_iter().map(|(nodes, ratio)| (nodes, None, ratio)));
        let (places, ratios): (Vec<_>, Vec<_>) = found.into_iter().map(|(a, b, ratio)| ((a, b), ratio)).unzip();
        let stop = |((nodes, corners), ratio): (_, Rational)| {
            let is_simple = fraction(&ratio, &Rational::zero(), skeleton.tolerance).is_some();
            Stop { nodes, ratio, is_simple, corners }
        };
        let stops: Vec<Stop> =
            places.into_par_iter().zip(unified_ratios(ratios, skeleton.tolerance)).map(stop).collect();
        let mut at_corner = vec![Vec::new(); skeleton.corners.len()];
        stops.iter().enumerate().for_each(|(k, stop)| stop.corners.iter().for_each(|at| at_corner[at[0]].push(k)));
        Self { stops, at_corner }
    }

    /// Whether the lines through a corner fix it by themselves. Rounded ratios on both would contradict each other.
    fn is_crossing(&self, corner: usize) -> bool {
        self.at_corner[corner].len() > 1 && self.at_corner[corner].iter().all(|&k| !self.stops[k].is_simple)
    }

    /// Each point at its ratio on its line, for the simple ratios or for the others.
    pub fn relations(&self, skeleton: &Skeleton, are_simple: bool) -> Vec<Relation> {
        let mut stops: Vec<&Stop> =
            self.stops.iter().filter(|stop| stop.corners.is_none_or(|at| !self.is_crossing(at[0]))).collect();
        stops.retain(|stop| stop.is_simple == are_simple);
        stops.sort_by_key(|stop| stop.corners.map_or(0, |at| self.at_corner[at[0]].len()));
        stops.par_iter().filter_map(|stop| skeleton.relation(&stop.combination(&stop.ratio))).collect()
    }

    pub fn are_exact(&self, skeleton: &Skeleton) -> bool {
        self.stops.iter().filter_map(|stop| stop.corners).filter(|at| self.is_crossing(at[0])).all(|at| {
            let [point, start, end] = at.map(|k| &skeleton.corners[k].point);
            ratio_on(point, [start, end], &Rational::zero()).is_some()
        })
    }

    /// Puts each crossing where two of its lines now meet. A line that ends at a crossing waits for it.
    pub fn meet(&self, skeleton: &Skeleton, system: &mut System) {
        let mut is_done: Vec<bool> = (0..self.at_corner.len()).map(|corner| !self.is_crossing(corner)).collect();
        loop {
            let ends = |corner: usize| {
                self.at_corner[corner].iter().flat_map(|&k| self.stops[k].corners).flat_map(|at| [at[1], at[2]])
            };
            let ready: Vec<usize> =
                (0..is_done.len()).filter(|&k| !is_done[k] && ends(k).all(|end| is_done[end])).collect();
            if ready.is_empty() {
                return;
            }
            for corner in ready {
                self.cross([0, 1].map(|k| &self.stops[self.at_corner[corner][k]]), skeleton, system);
                is_done[corner] = true;
            }
        }
    }

    fn cross(&self, both: [&Stop; 2], skeleton: &Skeleton, system: &mut System) {
        let [[a, b], [c, d]] = both.map(|stop| [1, 2].map(|k| system.evaluate(&skeleton.terms(stop.nodes[k]))));
        // The point of the first line that is nearest to the second.
        let (first, second, offset) = (a.to(&b), c.to(&d), a.to(&c));
        let (mixed, length) = (first.dot(&second), second.norm_squared());
        let determinant = first.norm_squared() * &length - mixed.power(2);
        if determinant.is_zero() {
            return;
        }
        let ratio = (offset.dot(&first) * length - offset.dot(&second) * mixed) / determinant;
        let own: sparse::Sparse<Rational> = skeleton.terms(both[0].nodes[0]);
        if let Some(relation) = skeleton.relation(&both[0].combination(&ratio)) {
            system.impose(&relation.terms, |point| own.iter().any(|term| term.0 == point));
        }
    }
}
