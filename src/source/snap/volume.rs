//! Snapping a volume: its numbers go to fractions, and its nodes back onto straight cells.

use super::{Reading, describe_moves, doubts, numbers, reach_at, roots};
use crate::algebra::{Rational, Ring, count};
use crate::bernstein::{Knots, Reference, Triple};
use crate::element::{Point, Vector};
use crate::error::{Error, Result};
use crate::mesh::{Either, Readings, Volume};
use crate::notice::Notice;
use crate::source::{CellForm, Geometry};

impl Reading {
    /// The validated volume of a source with cells.
    pub fn volume(&self, source: Geometry, digits: usize, notices: &mut Vec<Notice>) -> Result<Volume> {
        if self.slits {
            return Err(Error::new("a volume has no slits: faces that coincide are joined", "leave out --slits"));
        }
        source.check_cells()?;
        let snapped = if self.tolerance.is_zero() { source.clone() } else { self.snapped_cells(&source) };
        notices.extend(describe_moves(&source, &snapped).map(Notice::Note));
        notices.extend(roots::describe(&source, &snapped).map(Notice::Note));
        if knots(&source).ne(knots(&snapped)) {
            notices.push(Notice::Note("snapping moved some knots".into()));
        }
        let mut volume = snapped.volume()?;
        let has_moved = source.points != snapped.points || knots(&source).ne(knots(&snapped));
        let literal = has_moved.then(|| source.volume().ok()).flatten();
        volume.readings =
            Readings::new(literal.map(Either::Volume), &snapped, self.rounding(&source, &snapped, digits));
        let warnings = [snapped.joined_unasked(&volume), doubts::gap(&volume)?];
        notices.extend(warnings.into_iter().flatten().map(Notice::Warning));
        Ok(volume)
    }

    fn snapped_cells(&self, source: &Geometry) -> Geometry {
        let (mut geometry, mut reaches) = (source.clone(), vec![None; source.points.len()]);
        let mut points: Vec<Point> = source.points.iter().cloned().map(Point).collect();
        for cell in &source.cells {
            let (first, others) = (&points[cell.points[0]], cell.points.iter().map(|&k| &points[k]));
            let distances: Vec<Rational> = others.map(|other| first.to(other).extent()).collect();
            // What rounding leaves of the seam of a closed patch is no measure of its size.
            let seam = distances.iter().max().cloned().unwrap_or_default() * Rational::power_of_ten(-12);
            let size = distances.into_iter().filter(|distance| *distance > seam).min();
            let reach = Some(reach_at(size.unwrap_or_default(), Vector(first.0.clone()).extent(), &self.tolerance));
            for &k in &cell.points {
                reaches[k] = reaches[k].take().filter(|known| Some(known) < reach.as_ref()).or_else(|| reach.clone());
            }
        }
        // Points that no cell uses may be of any length, so they are left out.
        let used: Vec<usize> = (0..points.len()).filter(|&k| reaches[k].is_some()).collect();
        let (mut moved, bounds): (Vec<Point>, Vec<Rational>) =
            used.iter().map(|&k| (points[k].clone(), reaches[k].clone().unwrap_or_default())).unzip();
        numbers::snap_coordinates(&mut moved, &bounds, &self.tolerance);
        roots::snap_coordinates(&mut moved, &bounds, source.field(), &self.tolerance);
        used.into_iter().zip(moved).for_each(|(k, point)| points[k] = point);
        geometry.points = points.into_iter().map(|point| point.0).collect();
        for middle in middle_nodes(source) {
            let (mean, node) = (Point(middle.mean(&geometry.points)), &mut geometry.points[middle.node]);
            if Some(mean.to(&Point(node.clone())).extent() / Rational::from(2)) <= reaches[middle.node] {
                *node = mean.0;
            }
        }
        let vectors = geometry.cells.iter_mut().filter_map(|cell| match &mut cell.form {
            CellForm::Spline(knots) => Some(knots.iter_mut()),
            _ => None,
        });
        numbers::snap_knots(vectors.flatten().collect(), (&self.tolerance).max(&source.knot_rounding).clone());
        geometry
    }
}

fn knots(geometry: &Geometry) -> impl Iterator<Item = &[Knots; 3]> {
    geometry
        .cells
        .iter()
        .filter_map(|cell| if let CellForm::Spline(knots) = &cell.form { Some(&**knots) } else { None })
}

/// A node of a quadratic cell, and the corners in whose middle it is if the cell is straight.
pub(super) struct Middle {
    pub node: usize,
    corners: Vec<usize>,
}

impl Middle {
    pub fn mean(&self, points: &[Vec<Rational>]) -> Vec<Rational> {
        let sum = |c: usize| self.corners.iter().fold(Rational::zero(), |sum, &corner| sum + &points[corner][c]);
        (0..3).map(|c| sum(c) / count::<Rational>(self.corners.len())).collect()
    }
}

pub(super) fn middle_nodes(geometry: &Geometry) -> impl Iterator<Item = Middle> {
    let quadratic = geometry.cells.iter().filter_map(|cell| match cell.form {
        CellForm::Quadratic(solid) => Some((solid, &cell.points)),
        _ => None,
    });
    quadratic.flat_map(|(solid, nodes)| {
        let corners = move |index| between(solid, index).into_iter().map(move |at| nodes[solid.position(2, at)]);
        solid.indices(2).zip(nodes).map(move |(index, &node)| Middle { node, corners: corners(index).collect() })
    })
}

/// The nodes at the corners whose middle a node of a straight quadratic cell is.
fn between(solid: Reference, node: Triple) -> Vec<Triple> {
    let is_near = |corner: &Triple| match solid.is_simplex() {
        true => solid.distance(*corner, node) <= 1,
        false => (0..3).all(|axis| corner[axis].abs_diff(node[axis]) <= 1),
    };
    solid.corners().iter().map(|corner| corner.map(|c| 2 * c)).filter(is_near).collect()
}
