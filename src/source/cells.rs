//! The cells and patches of a volume as their source states them.

use std::collections::HashMap;

use super::Geometry;
use crate::algebra::{Rational, Ring};
use crate::bernstein::{Extraction, Knots, Reference};
use crate::complex::{Grid, places};
use crate::element::{Point, SolidNet, interpolation};
use crate::error::{Error, Result};
use crate::mesh::Volume;

/// One cell or patch.
#[derive(Clone, Debug)]
pub(crate) struct CellBlock {
    pub form: CellForm,
    /// Numbers in [`Geometry::points`]. The index that goes with w runs fastest.
    pub points: Vec<usize>,
    /// What messages call it, where that is not its element.
    pub name: Option<String>,
    /// The faces of a patch that its file lists as interfaces, in the order of [`Reference::facets`].
    pub joined: [bool; 6],
    /// Whether its file names its points by numbers, which its neighbours share.
    pub is_numbered: bool,
}

/// What the points of a block mean.
#[derive(Clone, Debug)]
pub(crate) enum CellForm {
    /// The control points of one cell of this degree.
    Bezier(Reference, usize),
    /// The nodes through which a quadratic cell passes.
    Quadratic(Reference),
    /// The control points of a tensor-product patch.
    Spline(Box<[Knots; 3]>),
}

impl CellBlock {
    pub fn new(form: CellForm, points: Vec<usize>) -> Self {
        Self { is_numbered: false, form, points, name: None, joined: [false; 6] }
    }

    /// The cell with these four or eight corners, in Gmsh's order.
    pub fn straight(corners: &[usize]) -> Result<Self> {
        let Some(solid) = Reference::SOLIDS.into_iter().find(|solid| solid.corners().len() == corners.len()) else {
            let cause = match corners.len() {
                5 => "the cell is a pyramid".into(),
                6 => "the cell is a prism".into(),
                count => format!("the cell has {count} corners"),
            };
            return Err(Error::new(cause, "cells are tetrahedra with 4 corners, or hexahedra with 8"));
        };
        let mut points = vec![0; corners.len()];
        solid.corners().iter().zip(corners).for_each(|(&index, &point)| points[solid.position(1, index)] = point);
        Ok(Self { is_numbered: true, ..Self::new(CellForm::Bezier(solid, 1), points) })
    }

    /// The number of its cells in each direction.
    pub fn spans(&self) -> [usize; 3] {
        match &self.form {
            CellForm::Spline(knots) => knots.each_ref().map(Knots::piece_count),
            _ => [1; 3],
        }
    }

    pub fn element_count(&self) -> usize {
        self.spans().iter().fold(1, |product, &count| product.saturating_mul(count))
    }

    /// The Bézier cells of a patch, in the highest of its three degrees.
    fn extracted(&self, knots: &[Knots; 3], points: &[Point]) -> Vec<SolidNet> {
        let (solid, degree) = (Reference::Hexahedron, knots.iter().map(|knots| knots.degree).max().unwrap_or(1));
        let extractions = knots.each_ref().map(|knots| knots.extractions(&knots.breaks(), degree));
        let net = |place: [usize; 3]| {
            let point = |index: [usize; 3]| {
                // The numbers of the control points that share in it, with their factors.
                let mut shares = vec![(0, Rational::one())];
                for axis in 0..3 {
                    let ((first, splines), size): (&Extraction, _) =
                        (&extractions[axis][place[axis]], knots[axis].dimension());
                    let own = || {
                        splines.iter().map(|spline| &spline[index[axis]]).zip(*first..).filter(|term| !term.0.is_zero())
                    };
                    shares = shares
                        .iter()
                        .flat_map(|(at, share)| own().map(move |(c, k)| (at * size + k, share * c)))
                        .collect();
                }
                Point(
                    (0..3)
                        .map(|c| shares.iter().fold(Rational::zero(), |sum, (k, share)| sum + share * &points[*k].0[c]))
                        .collect(),
                )
            };
            SolidNet { solid, degree, points: solid.indices(degree).map(point).collect() }
        };
        places(self.spans()).map(net).collect()
    }
}

impl<T> Geometry<T> {
    /// For all that is defined on triangles and quadrilaterals only.
    pub fn check_no_volume(&self) -> Result<()> {
        if self.cells.is_empty() { Ok(()) } else { Err(crate::mesh::no_mesh()) }
    }
}

impl Geometry {
    /// Refuses a point of a cell that is not in space.
    pub fn check_cells(&self) -> Result<()> {
        for (number, cell) in self.cells.iter().enumerate() {
            if let Some(point) = cell.points.iter().map(|&k| &self.points[k]).find(|point| point.len() != 3) {
                let cause = format!("its point {} has {} coordinates", Point(point.clone()), point.len());
                let remedy = "give every point of a volume three; triangles and quadrilaterals are `faces`";
                return Err(Error::new(cause, remedy).at(format!("element {number}")));
            }
        }
        Ok(())
    }

    /// The validated volume of the cells.
    pub fn volume(&self) -> Result<Volume> {
        self.check_cells()?;
        let (nets, grids) = self.cell_nets();
        let volume = Volume::new(nets)?.with_grids(grids)?;
        self.check_joined(&volume).map(|()| volume)
    }

    /// The Bézier cells, and the patches that they make.
    pub fn cell_nets(&self) -> (Vec<SolidNet>, Vec<Grid>) {
        let (mut nets, mut inverses, mut grids) = (Vec::new(), HashMap::new(), self.grids.clone());
        for cell in &self.cells {
            let points: Vec<Point> = cell.points.iter().map(|&k| Point(self.points[k].clone())).collect();
            match cell.form {
                CellForm::Bezier(solid, degree) => nets.push(SolidNet { solid, degree, points }),
                CellForm::Quadratic(solid) => {
                    let inverse = inverses.entry(solid).or_insert_with(|| interpolation(solid, 2));
                    nets.push(SolidNet { solid, degree: 2, points }.transformed(inverse));
                }
                CellForm::Spline(ref knots) => {
                    let elements = (nets.len()..nets.len() + cell.element_count()).collect();
                    grids.push(Grid::new(knots.iter().map(Knots::breaks).collect(), elements));
                    nets.extend(cell.extracted(knots, &points));
                }
            }
        }
        (nets, grids)
    }

    /// A warning if faces are joined that the file's own numbers or lists keep apart.
    pub fn joined_unasked(&self, volume: &Volume) -> Option<String> {
        let blocks: Vec<usize> =
            self.cells.iter().enumerate().flat_map(|(k, block)| vec![k; block.element_count()]).collect();
        let is_apart = |number: usize, elements: [usize; 2]| {
            let [a, b] = elements.map(|element| &self.cells[blocks[element]]);
            let side =
                volume.complex.cells[elements[0]].facets.iter().position(|&face| face == number).unwrap_or_default();
            match a.form {
                CellForm::Spline(_) => blocks[elements[0]] != blocks[elements[1]] && !a.joined[side],
                _ => {
                    a.is_numbered
                        && b.is_numbered
                        && a.points.iter().filter(|point| b.points.contains(point)).count() < 3
                }
            }
        };
        let interfaces = volume.faces().iter().enumerate().filter(|found| found.1.is_interface());
        let mut pairs = interfaces.map(|(number, face)| (number, [0, 1].map(|l| face.sides[l].element)));
        let (_, [a, b]) = pairs.find(|&(number, elements)| is_apart(number, elements))?;
        Some(format!(
            "the file does not join elements {a} and {b}, but their faces coincide and are joined; a volume has no slits"
        ))
    }

    /// A gap at a listed interface would otherwise pass for boundary.
    fn check_joined(&self, volume: &Volume) -> Result<()> {
        let all = self.cells.iter().flat_map(|block| places(block.spans()).map(move |place| (block, place)));
        for ((block, place), cell) in all.zip(&volume.complex.cells) {
            let is_on = |side: usize| place[side % 3] == side / 3 * (block.spans()[side % 3] - 1);
            let mut listed = cell.facets.iter().enumerate().filter(|&(side, _)| block.joined[side] && is_on(side));
            if let Some((_, &face)) = listed.find(|(_, face)| !volume.faces()[**face].is_interface()) {
                let cause = format!("the file lists an interface, but no cell shares {}", volume.describe_face(face));
                let remedy = "give both patches the same knots and control points there, or pass a larger --snap";
                return Err(Error::new(cause, remedy).at(block.name.as_deref().unwrap_or("a patch")));
            }
        }
        Ok(())
    }
}
