//! Snapping: restores the exact coincidences that a mesh generator's rounding destroyed.
//!
//! Floats only propose which points to compare and how large an element is. Every move is exact and within
//! the tolerance times the local size.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::{Curve, Mesh, Net, Point, Turn, describe_length};
use crate::algebra::{Field, Rational, Ring};
use crate::error::counted;

/// The default tolerance is 10 to the minus this.
pub(crate) const DEFAULT_SNAP_DIGITS: i64 = 9;
const LARGEST_DENOMINATOR: u32 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Merged,
    Fraction,
    Boundary,
    Edge,
    Element,
}

/// For each kind of move, how many points it moved and the largest squared distance.
#[derive(Default)]
struct Log(BTreeMap<Move, (usize, Rational)>);

impl Log {
    fn apply(&mut self, kind: Move, point: &mut Point, target: Point) {
        if *point != target {
            let (count, farthest) = self.0.entry(kind).or_default();
            *count += 1;
            *farthest = point.distance_squared(&target).max(farthest.clone());
            *point = target;
        }
    }

    fn describe(&self) -> Vec<String> {
        let line = |(kind, (count, farthest)): (&Move, &(usize, Rational))| {
            let purpose = match kind {
                Move::Merged => "onto a coincident point",
                Move::Fraction => "to nearby fractions",
                Move::Boundary => "onto the line of a straight boundary",
                Move::Edge => "to make edges straight",
                Move::Element => "to make elements (bi)linear",
            };
            format!("snapping moved {} {purpose}, by at most {}", counted(count, "point"), describe_length(farthest))
        };
        self.0.iter().map(line).collect()
    }
}

/// A corner of elements, and how far it may move.
struct Corner {
    point: Point,
    reach: Rational,
}

/// A side of elements, from its corner with the lower number.
struct SharedSide {
    ends: [usize; 2],
    curve: Curve,
    users: Vec<(usize, Turn)>,
    reach: Rational,
}

/// Snaps the nets, and returns one line for each kind of move.
pub(crate) fn snap(nets: &mut [Net], tolerance: &Rational) -> Vec<String> {
    let mut log = Log::default();
    let reaches: Vec<Rational> = nets.iter().map(|net| local_size(net) * tolerance).collect();
    let (mut corners, corners_of) = merge_corners(nets, &reaches, &mut log);
    let mut sides = merge_sides(nets, &corners, &corners_of, &mut log);
    for corner in &mut corners {
        to_fractions(&mut corner.point, &corner.reach, &mut log);
    }
    straighten_boundary(&mut corners, &sides, &mut log);
    let mut points: Vec<_> = nets.iter().map(Net::points).collect();
    for side in &mut sides {
        let last = side.curve.degree();
        [side.curve.0[0], side.curve.0[last]] = side.ends.map(|end| corners[end].point.clone());
        match straightened(&side.curve, &side.reach) {
            Some(line) => {
                side.curve.0.iter_mut().zip(line.0).for_each(|(point, target)| log.apply(Move::Edge, point, target))
            }
            None => side.curve.0[1..last].iter_mut().for_each(|point| to_fractions(point, &side.reach, &mut log)),
        }
        for &(element, turn) in &side.users {
            let (shape, degree) = (nets[element].shape(), nets[element].degree());
            for (j, point) in side.curve.raised(degree).0.into_iter().enumerate() {
                points[element][turn.original(shape, degree, (0, j))] = point;
            }
        }
    }
    for ((net, points), reach) in nets.iter_mut().zip(points).zip(&reaches) {
        *net = snap_interior(points, reach, &mut log);
    }
    log.describe()
}

/// The shortest side of an element, in the maximum norm.
fn local_size(net: &Net) -> Rational {
    let length = |turn: &Turn| net.corner(turn.from).to(&net.corner(turn.to)).0.iter().map(Rational::abs).max();
    Turn::sides(net.shape()).iter().filter_map(length).min().unwrap_or_default()
}

fn is_near(a: &Point, b: &Point, reach: &Rational) -> bool {
    a == b || a.distance_squared(b) <= reach * reach
}

fn merge_corners(nets: &[Net], reaches: &[Rational], log: &mut Log) -> (Vec<Corner>, Vec<Vec<usize>>) {
    let (mut corners, mut numbers) = (Vec::<Corner>::new(), HashMap::new());
    let mut number = |point: Point, reach: &Rational| {
        let k = *numbers.entry(point).or_insert_with_key(|point| {
            corners.push(Corner { point: point.clone(), reach: reach.clone() });
            corners.len() - 1
        });
        corners[k].reach = reach.min(&corners[k].reach).clone();
        k
    };
    let mut corners_of: Vec<Vec<usize>> = nets
        .iter()
        .zip(reaches)
        .map(|(net, reach)| (0..net.shape().corners().len()).map(|k| number(net.corner(k), reach)).collect())
        .collect();
    // Sorting along a skew direction brings near points together without piling up the lines of a grid.
    let skew = super::Vector(vec![Rational::new(1, 2), Rational::new(3_819, 12_361), Rational::new(1_873, 9_901)]);
    let mut sorted: Vec<(Rational, usize)> =
        corners.iter().map(|corner| crate::algebra::dot(&corner.point.0, &skew.0)).zip(0..).collect();
    sorted.sort();
    let mut merged_into: Vec<usize> = (0..corners.len()).collect();
    for (position, (key, k)) in sorted.iter().enumerate() {
        let lowest = key - &corners[*k].reach;
        let window = sorted[..position].iter().rev().take_while(|(key, _)| *key >= lowest).map(|entry| entry.1);
        let close = |&other: &usize| {
            is_near(&corners[*k].point, &corners[other].point, (&corners[*k].reach).min(&corners[other].reach))
        };
        if let Some(other) = window.filter(|&other| merged_into[other] == other).find(close) {
            merged_into[*k] = other;
            log.apply(Move::Merged, &mut corners[*k].point.clone(), corners[other].point.clone());
            corners[*k].reach = Rational::zero();
        }
    }
    corners_of.iter_mut().flatten().for_each(|corner| *corner = merged_into[*corner]);
    (corners, corners_of)
}

fn merge_sides(nets: &[Net], corners: &[Corner], corners_of: &[Vec<usize>], log: &mut Log) -> Vec<SharedSide> {
    let (mut sides, mut between) = (Vec::<SharedSide>::new(), HashMap::<[usize; 2], Vec<usize>>::new());
    // Lower degrees come first, so that a shared curve fits every net that uses it.
    let mut order: Vec<usize> = (0..nets.len()).collect();
    order.sort_by_key(|&element| nets[element].degree());
    for element in order {
        for &turn in Turn::sides(nets[element].shape()) {
            let at = &corners_of[element];
            let turn = if at[turn.from] <= at[turn.to] { turn } else { turn.reversed() };
            let (ends, mut curve) = ([at[turn.from], at[turn.to]], nets[element].side(turn));
            let reach = (&corners[ends[0]].reach).min(&corners[ends[1]].reach).clone();
            let known = between.entry(ends).or_default();
            if let Some(&same) = known.iter().find(|&&k| sides[k].curve.gap(&curve).distance_squared <= &reach * &reach)
            {
                let (degree, target) = (curve.degree(), sides[same].curve.raised(curve.degree()));
                curve
                    .0
                    .iter_mut()
                    .zip(target.0)
                    .take(degree)
                    .skip(1)
                    .for_each(|(point, target)| log.apply(Move::Merged, point, target));
                sides[same].users.push((element, turn));
            } else {
                known.push(sides.len());
                sides.push(SharedSide { ends, curve, users: vec![(element, turn)], reach });
            }
        }
    }
    sides
}

fn to_fractions(point: &mut Point, reach: &Rational, log: &mut Log) {
    let is_short = |x: &Rational| *x.denominator() <= LARGEST_DENOMINATOR;
    let nearby = |x: &Rational| {
        Some(x)
            .filter(|x| !is_short(x))
            .map(|x| Rational::simplest_between(&(x - reach), &(x + reach)))
            .filter(is_short)
    };
    let target = Point(point.0.iter().map(|x| nearby(x).unwrap_or_else(|| x.clone())).collect());
    log.apply(Move::Fraction, point, target);
}

/// The point itself if it is on the segment, a point of the segment within reach if there is one, or `None`.
fn onto_segment(point: &Point, start: &Point, end: &Point, reach: &Rational) -> Option<Point> {
    let along = start.to(end);
    if start == end {
        return None;
    }
    let t = start.to(point).dot(&along).over(&along.norm_squared());
    let foot = start.towards(end, &t);
    if t.is_negative() || t > Rational::one() || !is_near(&foot, point, reach) {
        return None;
    }
    // The exact foot has three times the digits of the ends. A simpler parameter nearby keeps them short.
    let slack = reach.over(&along.0.iter().fold(Rational::zero(), |sum, x| sum + x.abs())) / Rational::from(2);
    let simple = start.towards(end, &Rational::simplest_between(&(&t - &slack), &(&t + &slack)));
    Some(if foot != *point && is_near(&simple, point, reach) { simple } else { foot })
}

/// The straight curve within reach, uniformly parameterized if that is within reach too.
fn straightened(curve: &Curve, reach: &Rational) -> Option<Curve> {
    let chord = curve.chord();
    if curve.0.iter().zip(&chord.0).all(|(point, target)| is_near(point, target, reach)) {
        return Some(chord);
    }
    curve.0.iter().map(|point| onto_segment(point, curve.start(), curve.end(), reach)).collect::<Option<_>>().map(Curve)
}

/// Keeps the two ends of each straight run of the boundary, and puts the corners between them on their line.
fn straighten_boundary(corners: &mut [Corner], sides: &[SharedSide], log: &mut Log) {
    let mut neighbours = vec![Vec::new(); corners.len()];
    for side in sides.iter().filter(|side| side.users.len() == 1 && straightened(&side.curve, &side.reach).is_some()) {
        neighbours[side.ends[0]].push(side.ends[1]);
        neighbours[side.ends[1]].push(side.ends[0]);
    }
    let between = |corners: &[Corner], k: usize, a: usize, b: usize| {
        onto_segment(&corners[k].point, &corners[a].point, &corners[b].point, &corners[k].reach)
    };
    let passes: Vec<bool> = (0..corners.len())
        .map(|k| matches!(neighbours[k][..], [a, b] if between(corners, k, a, b).is_some()))
        .collect();
    for (start, first) in
        (0..corners.len()).filter(|&k| !passes[k]).flat_map(|k| neighbours[k].iter().map(move |&next| (k, next)))
    {
        let mut run = vec![start, first];
        while let [.., previous, here] = run[..]
            && passes[here]
        {
            run.push(neighbours[here][usize::from(neighbours[here][0] == previous)]);
        }
        let (end, inner) = (run[run.len() - 1], &run[1..run.len() - 1]);
        // A gentle curve is straight at each corner, but not as a whole.
        if let Some(targets) = inner.iter().map(|&k| between(corners, k, start, end)).collect::<Option<Vec<Point>>>() {
            inner.iter().zip(targets).for_each(|(&k, target)| log.apply(Move::Boundary, &mut corners[k].point, target));
        }
    }
}

fn snap_interior(mut points: crate::algebra::Patch<Point>, reach: &Rational, log: &mut Log) -> Net {
    let (shape, degree) = (points.shape(), points.degree());
    let is_inner = |&(i, j): &(usize, usize)| i > 0 && j > 0 && i < degree && j + 1 < shape.row_length(degree, i);
    if !shape.indices(degree).any(|index| is_inner(&index)) {
        return Net::from_points(&points);
    }
    let corners: Vec<&Point> = shape.corners().iter().map(|[i, j]| &points[(i * degree, j * degree)]).collect();
    let flat = Net::straight(&corners).with_degree(degree).points();
    let is_flat = shape.indices(degree).all(|index| {
        points[index] == flat[index] || (is_inner(&index) && is_near(&points[index], &flat[index], reach))
    });
    for index in shape.indices(degree).filter(is_inner) {
        if is_flat {
            log.apply(Move::Element, &mut points[index], flat[index].clone());
        } else {
            to_fractions(&mut points[index], reach, log);
        }
    }
    Net::from_points(&points)
}

impl Mesh {
    /// A warning if vertices are within the default tolerance of being singular, as in a rounded structured grid.
    pub(crate) fn nearly_singular_warning(&self) -> Option<String> {
        let sine = Rational::power_of_ten(-DEFAULT_SNAP_DIGITS);
        let is_near = |&vertex: &usize| self.is_singular_within(vertex, &sine) && !self.is_singular_vertex(vertex);
        let near: Vec<usize> = (0..self.vertices.len()).into_par_iter().filter(is_near).collect();
        Some(format!(
            "the edges at vertex {} ({} such in all) lie on two lines to within 1e-9 but not exactly, so the dimension may be lower than meant; use coordinates that are simple fractions, or refine a coarse mesh with --refine",
            near.first()?,
            near.len()
        ))
    }

    /// A warning if an edge is within the default tolerance of a straight one without being it.
    pub(crate) fn nearly_straight_warning(&self) -> Option<String> {
        let tolerance = Rational::power_of_ten(-DEFAULT_SNAP_DIGITS);
        self.edges.iter().map(|edge| edge.sides[0]).filter(|side| self.elements[side.element].degree > 1).find_map(|side| {
            let (net, curve) = (&self.nets()[side.element], self.curve(side));
            let line = straightened(&curve, &(local_size(net) * &tolerance)).filter(|line| *line != curve)?;
            Some(format!(
                "the {} of element {} is only {} away from a straight edge, and is taken as typed; --snap 1e-9 would straighten it",
                side.turn.describe(net.shape()),
                side.element,
                describe_length(&line.gap(&curve).distance_squared)
            ))
        })
    }
}
