//! Snapping: restores the exact coincidences that rounding destroyed, in the file's own numbers.
//!
//! Numbers go to simple fractions. Then the affine relations that hold among the points, exactly or nearly, are solved
//! exactly. The result is kept only where it has every coincidence of the literal reading. Every move is exact.

mod guard;
mod lines;
mod numbers;
mod shapes;
mod skeleton;
mod special;
mod special_volume;
mod system;
mod volume;
mod weights;

use rayon::prelude::*;

use self::skeleton::{Combination, Skeleton};
use self::system::System;
use super::{Form, Geometry, Mesh, Net, Point, Turn, describe_length};
use crate::algebra::{Rational, Ring};
use crate::error::{Result, counted};
use crate::notice::Notice;

/// How a source becomes a mesh.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The fraction of the local size by which a point may move. Zero reads literally.
    pub tolerance: Rational,
    pub slits: bool,
    /// Whether it comes from a program, whose third coordinate is often there only to be constant.
    pub is_generated: bool,
}

/// The numbers of a source, and their mesh with what to tell about it.
struct Outcome {
    geometry: Geometry,
    mesh: Result<(Mesh, Vec<Notice>)>,
}

/// The shortest side of an element that has a length, in the maximum norm.
fn local_size(net: &Net) -> Rational {
    let length = |turn: &Turn| net.corner(turn.from).to(&net.corner(turn.to)).extent();
    Turn::sides(net.shape()).iter().map(length).filter(Rational::is_positive).min().unwrap_or_default()
}

/// The largest size of a coordinate of an element's first corner.
fn magnitude(net: &Net) -> Rational {
    net.corner(0).0.iter().map(Rational::abs).max().unwrap_or_default()
}

/// How far the points of an element may be off: by the tolerance, and by the last digits of a double.
fn reach(net: &Net, tolerance: &Rational) -> Rational {
    reach_at(local_size(net), magnitude(net), tolerance)
}

fn reach_at(size: Rational, magnitude: Rational, tolerance: &Rational) -> Rational {
    let rounding = ((magnitude + &size) * Rational::new(2, 10i64.pow(15))).min(&size / Rational::from(10_000));
    numbers::short(&(size * tolerance + rounding))
}

/// Sorting along this direction brings near points together without piling up the lines or planes of a grid.
fn skew() -> [Rational; 3] {
    [Rational::new(1, 2), Rational::new(3_819, 12_361), Rational::new(1_873, 9_901)]
}

impl Reading {
    /// For files that a program wrote.
    pub fn generated() -> Self {
        Self { tolerance: Rational::power_of_ten(-9), slits: false, is_generated: true }
    }

    /// How far a point may end up from where it was typed, in lengths of the edges there.
    pub fn slack(&self) -> Rational {
        (&self.tolerance * Rational::from(2 * System::LEEWAY)).min(Rational::new(1, 4))
    }

    /// The numbers as they are read, their mesh, and what to tell about both.
    pub fn mesh(&self, mut geometry: Geometry) -> Result<(Geometry, Mesh, Vec<Notice>)> {
        geometry.check()?;
        geometry.triangulate()?;
        let mut notices: Vec<Notice> = self.flatten(&mut geometry).into_iter().collect();
        let Outcome { geometry: read, mesh } = self.best(&geometry);
        let (mesh, about_topology) = mesh?;
        let added_knots: usize = read.blocks.iter().flat_map(|block| &block.cuts).map(Vec::len).sum();
        let spans: usize =
            read.blocks.iter().map(|block| block.spans().iter().product::<usize>()).filter(|&count| count > 1).sum();
        let notes = [
            (added_knots > 0).then(|| format!("{} went into a neighbouring patch too", counted(added_knots, "knot"))),
            (spans > 0).then(|| format!("knots cut the patches into {spans} Bézier elements")),
            describe_moves(&geometry, &read),
        ];
        notices.extend(notes.into_iter().flatten().map(Notice::Note).chain(about_topology));
        notices.extend(special::warning(&mesh, &read, &geometry, &self.tolerance).map(Notice::Warning));
        Ok((read, mesh, notices))
    }

    /// Drops a coordinate that is constant.
    fn flatten(&self, geometry: &mut Geometry) -> Option<Notice> {
        let first = geometry.points.first().filter(|point| self.is_generated && point.len() == 3)?.clone();
        let spread = |c: usize| geometry.points.iter().map(|point| (&point[c] - &first[c]).abs()).max();
        let (spread, axis) = (0..3).rev().filter_map(|c| Some((spread(c)?, c))).min_by(|a, b| a.0.cmp(&b.0))?;
        let is_rounding = || geometry.nets().iter().all(|net| spread <= reach(net, &self.tolerance));
        if !spread.is_zero() && (self.tolerance.is_zero() || !is_rounding()) {
            return None;
        }
        geometry.points.iter_mut().for_each(|point| drop(point.remove(axis)));
        let note =
            ["x is constant, so y and z are read as the plane", "y is constant, so x and z are read as the plane"];
        note.get(axis).map(|&note| Notice::Note(note.into()))
    }

    fn outcome(&self, mut geometry: Geometry) -> Outcome {
        let mesh = geometry.match_knots(&self.tolerance, self.slits).and_then(|()| geometry.mesh(self.slits));
        Outcome { geometry, mesh }
    }

    /// The snapped geometry if it keeps what the plain one has, with the points held still where it would not.
    fn best(&self, source: &Geometry) -> Outcome {
        const ATTEMPTS: usize = 4;
        let literal = self.outcome(source.clone());
        if self.tolerance.is_zero() {
            return literal;
        }
        let mut held = vec![false; source.points.len()];
        let snapped = self.snapped(source, true, &held);
        if describe_moves(source, &snapped).is_none() {
            return literal;
        }
        let mut candidate = self.outcome(snapped);
        let edges = |outcome: &Outcome| outcome.mesh.as_ref().map_or(usize::MAX, |found| found.0.edges.len());
        let is_joined = literal.mesh.is_ok() && edges(&literal) <= edges(&candidate);
        let plain = if is_joined { literal } else { self.outcome(self.snapped(source, false, &held)) };
        let Ok((plain_mesh, _)) = &plain.mesh else { return candidate };
        for attempt in 1..=ATTEMPTS {
            let Some(harmed) = candidate.mesh.as_ref().ok().and_then(|found| guard::harmed(plain_mesh, &found.0))
            else {
                break;
            };
            if harmed.is_empty() {
                return candidate;
            }
            if attempt < ATTEMPTS {
                plain.geometry.points_of(&harmed).into_iter().for_each(|point| held[point] = true);
                candidate = self.outcome(self.snapped(&plain.geometry, true, &held));
            }
        }
        plain
    }

    /// Joins what nearly coincides. With `shapes`, also restores fractions, lines, degrees and smoothness.
    fn snapped(&self, source: &Geometry, shapes: bool, held: &[bool]) -> Geometry {
        let mut geometry = source.clone();
        numbers::snap_knots_and_weights(&mut geometry, &self.tolerance, held);
        if geometry.match_knots(&self.tolerance, self.slits).is_err() {
            return source.clone();
        }
        let survey = |skeleton: &Skeleton| -> [Vec<Combination>; 2] {
            [skeleton.side_joins(), if shapes { shapes::combinations(skeleton) } else { Vec::new() }]
        };
        if geometry.blocks.iter().any(|block| geometry.weights_of(block).is_some()) {
            let skeleton = Skeleton::new(&geometry, source, &self.tolerance);
            let solved = skeleton.solve_weights(&survey(&skeleton).concat(), held).unwrap_or_default();
            let weights = geometry.blocks.iter_mut().flat_map(|block| block.weights.iter_mut().flatten());
            weights.zip(solved).for_each(|(weight, value)| *weight = value);
        }
        let skeleton = Skeleton::new(&geometry, source, &self.tolerance);
        let [joins, forms] = survey(&skeleton)
            .map(|all| all.par_iter().filter_map(|each| skeleton.weighted_relation(each)).collect::<Vec<_>>());
        let lines = if shapes { lines::Lines::new(&skeleton) } else { Default::default() };
        let mut relations: Vec<_> =
            [skeleton.corner_joins(), joins, lines.relations(&skeleton, true), forms].into_iter().flatten().collect();
        // A long ratio is itself rounded, and would contradict the relations that determine it. So it comes last.
        let mut on_lines = lines.relations(&skeleton, false);
        let mut points: Vec<Point> = geometry.points.iter().cloned().map(Point).collect();
        if shapes {
            numbers::snap_coordinates(&mut points, &skeleton.point_reaches, &self.tolerance, held);
        }
        let is_exact = relations.iter().chain(&on_lines).all(|relation| relation.is_exact);
        if !is_exact || !lines.are_exact(&skeleton) || points.iter().zip(&geometry.points).any(|(a, b)| a.0 != *b) {
            let mut system = System::new(points, &skeleton, held);
            relations.extend(shapes::simple_positions(&skeleton));
            [&mut relations, &mut on_lines].into_iter().for_each(|all| all.sort_by_key(|relation| !relation.is_exact));
            relations.iter().chain(&on_lines).for_each(|relation| system.impose(&relation.terms, |_| true));
            lines.meet(&skeleton, &mut system);
            match system.solution(&geometry.points) {
                Some(points) => geometry.points = points,
                None if shapes => return self.snapped(source, false, held),
                None => return source.clone(),
            }
        }
        geometry
    }
}

fn describe_moves(before: &Geometry, after: &Geometry) -> Option<String> {
    let moved = before.points.iter().zip(&after.points).filter(|(a, b)| a != b);
    let distances: Vec<Rational> = moved.map(|(a, b)| Point(a.clone()).distance_squared(&Point(b.clone()))).collect();
    let differing = |a: &[Rational], b: &[Rational]| a.iter().zip(b).filter(|(a, b)| a != b).count();
    let (mut knots, mut weights) = (0, 0);
    for (a, b) in before.blocks.iter().zip(&after.blocks) {
        weights += a.weights.iter().zip(&b.weights).map(|(a, b)| differing(a, b)).sum::<usize>();
        if let (Form::Spline(a), Form::Spline(b)) = (&a.form, &b.form) {
            knots += differing(a[0].all(), b[0].all()) + differing(a[1].all(), b[1].all());
        }
    }
    let parts = [
        (knots > 0).then(|| counted(knots, "knot")),
        (weights > 0).then(|| counted(weights, "weight")),
        distances
            .iter()
            .max()
            .map(|most| format!("{} by at most {}", counted(distances.len(), "point"), describe_length(most))),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("snapping moved {}", parts.join(" and ")))
}
