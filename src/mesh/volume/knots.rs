//! The patches of a volume: how wide their spans are, and how smooth the geometry is across their knots.

use super::Volume;
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Ring, primitive_integers};
use crate::bernstein::Reference;
use crate::complex::Grid;
use crate::error::{Error, Result};

impl Volume {
    /// Records the patches, and measures those that are no parts of measured ones.
    pub(crate) fn with_grids(mut self, grids: Vec<Grid>) -> Result<Self> {
        for mut grid in grids.into_iter().filter(|grid| grid.elements.len() > 1) {
            for (axis, knot) in grid.knots() {
                let widths =
                    primitive_integers(&[knot, knot + 1].map(|k| &grid.breaks[axis][k] - &grid.breaks[axis][k - 1]));
                for [a, b] in grid.across_knot(axis, knot) {
                    let face = self.face_between([a, b], axis)?;
                    let first = usize::from(self.faces()[face].sides[0].element != a);
                    self.widths.insert(face, [first, 1 - first].map(|k| widths[k].clone()));
                }
            }
            if grid.continuity.is_empty() {
                grid.continuity = grid.smooth_continuity();
                for (axis, knot) in grid.knots() {
                    let orders = self.complex.facets_on(&grid, axis, knot).map(|face| self.parametric_order(face));
                    grid.continuity[axis][knot] = orders.min().unwrap_or(0);
                }
            }
            self.complex.grids.push(grid);
        }
        Ok(self)
    }

    fn face_between(&self, [a, b]: [usize; 2], axis: usize) -> Result<usize> {
        let [before, after] = [a, b].map(|element| &self.complex.cells[element]);
        if before.reference == Reference::Hexahedron && before.facets[axis + 3] == after.facets[axis] {
            return Ok(after.facets[axis]);
        }
        let cause = "they follow each other in a patch, but are no hexahedra that share the face at that knot";
        Err(Error::new(cause, "give patches that are continuous").at(format!("elements {a} and {b}")))
    }

    /// For a face at a knot, the factors with which the coefficients of u^k on both sides add up to zero if a function
    /// is smooth in the parameters of the patch.
    pub(crate) fn knot_factors(&self, face: usize, k: usize) -> Option<[Multivariate; 2]> {
        let [own, other] = self.widths.get(&face)?;
        Some([other.power(k), own.negated().power(k).negated()].map(Multivariate::constant))
    }

    /// The order up to which the geometry is smooth across a face in the parameters of its patch; 0 between patches.
    pub(crate) fn parametric_order(&self, face: usize) -> usize {
        if !self.widths.contains_key(&face) {
            return 0;
        }
        let [first, second] = self.pair(face);
        let jumps = |k: usize| {
            let jump = |[a, b]: &[Multivariate; 2], c: usize| {
                a.times(&first[c].taylor_on_face([k, 0, 0])).plus(&b.times(&second[c].taylor_on_face([k, 0, 0])))
            };
            self.knot_factors(face, k).is_some_and(|factors| (0..3).any(|c| !jump(&factors, c).is_zero()))
        };
        let degree = self.faces()[face].sides.iter().map(|side| self.nets[side.element].degree).max().unwrap_or(0);
        (1..=degree).find(|&k| jumps(k)).map_or(Grid::SMOOTH, |k| k - 1)
    }
}
