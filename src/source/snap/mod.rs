//! Snapping: restores the exact coincidences that rounding destroyed, in the file's own numbers.
//!
//! Numbers go to simple fractions, or square roots. Then the affine relations that hold among the points, exactly or
//! nearly, are solved exactly. That only proposes: the mesh keeps the literal reading, which a space takes if it has more
//! functions there.

mod doubts;
mod keeping;
mod lines;
mod numbers;
mod roots;
mod shapes;
mod skeleton;
mod system;
mod volume;
mod weights;

use rayon::prelude::*;

use self::skeleton::{Combination, Skeleton};
use self::system::System;
use super::{Form, Geometry};
use crate::algebra::{Rational, Ring};
use crate::bernstein::Turn;
use crate::element::{Net, Point, Vector, describe_length};
use crate::error::{Result, counted};
use crate::mesh::{Domain, Either, Mesh, ROUNDED_DIGITS, Readings, Rounding};
use crate::notice::Notice;

/// How a source becomes a mesh.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The fraction of the local size by which a point may move. Zero reads literally.
    pub tolerance: Rational,
    pub slits: bool,
    /// Whether it comes from a program, whose third coordinate is often there only to be constant.
    pub is_generated: bool,
    /// Whether spaces get an estimate to within the rounding. By default they do if the numbers count as rounded.
    pub nearby: Option<bool>,
    /// Whether no square roots are recognized, as in a mesh that is to be edited.
    pub keeps_rational: bool,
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

/// How far the points of an element may be off: by the tolerance, and by the last digits of a double.
fn reach(net: &Net, tolerance: &Rational) -> Rational {
    reach_at(local_size(net), Vector(net.corner(0).0).extent(), tolerance)
}

fn reach_at(size: Rational, magnitude: Rational, tolerance: &Rational) -> Rational {
    // Far from the origin a double has few digits left for the shape, but no element is taken to be that vague.
    let (last_digits, largest_share) = (Rational::new(2, 10i64.pow(15)), Rational::new(1, 10_000));
    let rounding = ((magnitude + &size) * last_digits).min(&size * largest_share);
    numbers::short(&(size * tolerance + rounding))
}

/// Sorting along this direction brings near points together without piling up the lines or planes of a grid.
fn skew() -> [Rational; 3] {
    [Rational::new(1, 2), Rational::new(3_819, 12_361), Rational::new(1_873, 9_901)]
}

/// Meshers are off by up to a tenth of this, and nobody means a feature so small.
fn usual_tolerance() -> Rational {
    Rational::power_of_ten(-9)
}

impl Reading {
    /// For files that a program wrote.
    pub fn generated() -> Self {
        Self { tolerance: usual_tolerance(), is_generated: true, ..Self::default() }
    }

    /// How far a point may end up from where it was typed, in lengths of the edges there.
    pub fn slack(&self) -> Rational {
        (&self.tolerance * Rational::from(2 * System::LEEWAY)).min(Rational::new(1, 4))
    }

    /// That of a source which was snapped to `read`, if it gets an estimate. `digits` is the most that its decimals have.
    fn rounding(&self, source: &Geometry, read: &Geometry, digits: usize) -> Option<Rounding> {
        self.nearby.unwrap_or(self.is_generated || digits >= ROUNDED_DIGITS).then(|| {
            let written = if self.is_generated { Rounding::of_file(source) } else { Rounding::of_digits(digits) };
            written.after_snapping(source, read, &self.tolerance)
        })
    }

    /// The numbers as they are read, their mesh, and what to tell about both.
    pub fn mesh(&self, mut geometry: Geometry, digits: usize) -> Result<(Geometry, Mesh, Vec<Notice>)> {
        geometry.check()?;
        geometry.triangulate()?;
        let mut notices: Vec<Notice> = self.flatten(&mut geometry).into_iter().collect();
        let (Outcome { geometry: read, mesh }, literal) = self.best(&geometry);
        let (mut mesh, about_topology) = mesh?;
        mesh.readings = Readings::new(literal.map(Either::Mesh), &read, self.rounding(&geometry, &read, digits));
        let added_knots: usize = read.blocks.iter().flat_map(|block| &block.cuts).map(Vec::len).sum();
        let spans: usize =
            read.blocks.iter().map(|block| block.spans().iter().product::<usize>()).filter(|&count| count > 1).sum();
        let notes = [
            (added_knots > 0).then(|| format!("{} went into a neighbouring patch too", counted(added_knots, "knot"))),
            (spans > 0).then(|| format!("knots cut the patches into {spans} Bézier elements")),
            describe_moves(&geometry, &read),
            roots::describe(&geometry, &read),
        ];
        notices.extend(notes.into_iter().flatten().map(Notice::Note).chain(about_topology));
        let flat_corner = (self.is_generated || digits >= ROUNDED_DIGITS).then(|| doubts::nearly_flat_corner(&mesh));
        notices.extend(flat_corner.flatten().into_iter().chain(doubts::near_knots(&read)).map(Notice::Warning));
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

    /// The snapped geometry, and with it the mesh for which no more than the joins moved. If snapping spoils that
    /// mesh or changes its topology, it is taken instead.
    fn best(&self, source: &Geometry) -> (Outcome, Option<Mesh>) {
        let literal = self.outcome(source.clone());
        if self.tolerance.is_zero() {
            return (literal, None);
        }
        let snapped = self.snapped(source, true);
        if describe_moves(source, &snapped).is_none() {
            return (literal, None);
        }
        let candidate = self.outcome(snapped);
        let edges = |outcome: &Outcome| outcome.mesh.as_ref().map_or(usize::MAX, |found| found.0.edges().len());
        let is_joined = literal.mesh.is_ok() && edges(&literal) <= edges(&candidate);
        let plain = if is_joined { literal } else { self.outcome(self.snapped(source, false)) };
        match (&candidate.mesh, plain.mesh) {
            (_, Err(_)) => (candidate, None),
            (Ok((snapped, _)), Ok((mesh, _))) if mesh.as_either().has_topology_of(snapped.into()) => {
                (candidate, Some(mesh))
            }
            (_, mesh) => (Outcome { mesh, ..plain }, None),
        }
    }

    /// Joins what nearly coincides. With `shapes`, also restores fractions, lines, degrees and smoothness.
    fn snapped(&self, source: &Geometry, shapes: bool) -> Geometry {
        let mut geometry = source.clone();
        numbers::snap_knots_and_weights(&mut geometry, &self.tolerance);
        let finds_roots = shapes && !self.keeps_rational;
        if finds_roots {
            roots::snap_weights(&mut geometry, &self.tolerance);
        }
        if geometry.match_knots(&self.tolerance, self.slits).is_err() {
            return source.clone();
        }
        let survey = |skeleton: &Skeleton| -> [Vec<Combination>; 2] {
            [skeleton.side_joins(), if shapes { shapes::combinations(skeleton) } else { Vec::new() }]
        };
        if geometry.blocks.iter().any(|block| geometry.weights_of(block).is_some()) {
            let skeleton = Skeleton::new(&geometry, source, &self.tolerance);
            let solved = skeleton.solve_weights(&survey(&skeleton).concat()).unwrap_or_default();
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
            numbers::snap_coordinates(&mut points, &skeleton.point_reaches, &self.tolerance);
        }
        if finds_roots {
            roots::snap_coordinates(&mut points, &skeleton.point_reaches, geometry.field(), &self.tolerance);
        }
        let is_exact = relations.iter().chain(&on_lines).all(|relation| relation.is_exact);
        if !is_exact || !lines.are_exact(&skeleton) || points.iter().zip(&geometry.points).any(|(a, b)| a.0 != *b) {
            let mut system = System::new(points, &skeleton);
            [&mut relations, &mut on_lines].into_iter().for_each(|all| all.sort_by_key(|relation| !relation.is_exact));
            relations.iter().chain(&on_lines).for_each(|relation| system.impose(&relation.terms, |_| true));
            lines.meet(&skeleton, &mut system);
            match system.solution(&geometry.points) {
                Some(points) => geometry.points = points,
                None if shapes => return self.snapped(source, false),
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
