//! Snapping a volume: its numbers go to fractions, and its nodes back onto straight cells.

use super::{Reading, describe_moves, numbers, reach_at, special_volume};
use crate::algebra::{Knots, Rational, Ring, Solid, Triple};
use crate::error::{Error, Result};
use crate::geometry::{CellForm, Geometry, Point, Vector, Volume};
use crate::notice::Notice;

impl Reading {
    /// The validated volume of a source with cells.
    pub fn volume(&self, source: Geometry, notices: &mut Vec<Notice>) -> Result<Volume> {
        if self.slits {
            return Err(Error::new("a volume has no slits: faces that coincide are joined", "leave out --slits"));
        }
        source.check_cells()?;
        let snapped = if self.tolerance.is_zero() { source.clone() } else { self.snapped_cells(&source) };
        notices.extend(describe_moves(&source, &snapped).map(Notice::Note));
        if knots(&source).ne(knots(&snapped)) {
            notices.push(Notice::Note("snapping moved some knots".into()));
        }
        let volume = snapped.volume()?;
        let warnings = [
            snapped.joined_unasked(&volume),
            special_volume::gap(&volume)?,
            special_volume::warning(&volume, &source, &self.tolerance),
        ];
        notices.extend(warnings.into_iter().flatten().map(Notice::Warning));
        Ok(volume)
    }

    fn snapped_cells(&self, source: &Geometry) -> Geometry {
        let (mut geometry, mut reaches) = (source.clone(), vec![None; source.points.len()]);
        let mut points: Vec<Point> = source.points.iter().cloned().map(Point).collect();
        for cell in &source.cells {
            let (first, others) = (&points[cell.points[0]], cell.points.iter().map(|&k| &points[k]));
            let size = others.map(|other| first.to(other).extent()).filter(Rational::is_positive).min();
            let reach = Some(reach_at(size.unwrap_or_default(), Vector(first.0.clone()).extent(), &self.tolerance));
            for &k in &cell.points {
                reaches[k] = reaches[k].take().filter(|known| Some(known) < reach.as_ref()).or_else(|| reach.clone());
            }
        }
        // Points that no cell uses may be of any length, so they are left out.
        let used: Vec<usize> = (0..points.len()).filter(|&k| reaches[k].is_some()).collect();
        let (mut moved, bounds): (Vec<Point>, Vec<Rational>) =
            used.iter().map(|&k| (points[k].clone(), reaches[k].clone().unwrap_or_default())).unzip();
        numbers::snap_coordinates(&mut moved, &bounds, &self.tolerance, &vec![false; used.len()]);
        used.into_iter().zip(moved).for_each(|(k, point)| points[k] = point);
        for cell in &source.cells {
            let CellForm::Quadratic(solid) = cell.form else { continue };
            for (index, &node) in solid.indices(2).zip(&cell.points) {
                let corners = between(solid, index);
                let point = |corner: &Triple| &points[cell.points[solid.position(2, *corner)]];
                let sum = corners[1..]
                    .iter()
                    .fold(point(&corners[0]).clone(), |sum, at| sum.moved(&Vector(point(at).0.clone())));
                let middle = Point(Vector(sum.0).scaled(&Rational::new(1, corners.len() as i64)).0);
                if Some(middle.to(&points[node]).extent() / Rational::from(2)) <= reaches[node] {
                    points[node] = middle;
                }
            }
        }
        geometry.points = points.into_iter().map(|point| point.0).collect();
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

/// The nodes at the corners whose middle a node of a straight quadratic cell is.
fn between(solid: Solid, node: Triple) -> Vec<Triple> {
    let is_near = |corner: &Triple| match solid {
        Solid::Tetrahedron => solid.distance(*corner, node) <= 1,
        Solid::Hexahedron => (0..3).all(|axis| corner[axis].abs_diff(node[axis]) <= 1),
    };
    solid.corners().iter().map(|corner| corner.map(|c| 2 * c)).filter(is_near).collect()
}
