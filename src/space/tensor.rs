//! The tensor-product B-splines on a patch, and the way between their coefficients and Bernstein's.

use std::collections::BTreeMap;

use super::{Basis, BasisFunction, Space};
use crate::algebra::{Rational, Ring, dense, ratio};
use crate::bernstein::{Extraction, Knots, Patch, Shape, extract_tensor};
use crate::complex::{Complex, Grid};
use crate::mesh::Domain;
use crate::smoothness::Description;

#[derive(Clone, Debug)]
pub(crate) struct Tensor {
    pub knots: [Knots; 2],
    /// For each direction, one for each span of the grid.
    pub extractions: [Vec<Extraction>; 2],
}

impl Tensor {
    /// The smoothest B-splines that hold the described space on a patch.
    pub fn new(complex: &Complex, grid: &Grid, description: &Description) -> Self {
        let (degree, shared) = (description.degree, description.parametric_orders(complex, grid));
        Self::of_knots([0, 1].map(|axis| Knots::open(degree, &grid.breaks[axis], |line| shared[axis][line])), grid)
    }

    fn of_knots(knots: [Knots; 2], grid: &Grid) -> Self {
        Self { extractions: [0, 1].map(|axis| knots[axis].extractions(&grid.breaks[axis], knots[axis].degree)), knots }
    }

    /// The index of the first B-spline that lives on a cell of the grid.
    pub fn first(&self, cell: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|axis| self.extractions[axis][cell[axis]].0)
    }

    /// The Bernstein coefficients on a cell, from those of the B-splines that live there.
    pub fn to_bernstein(&self, cell: [usize; 2], local: &Patch) -> Patch {
        transformed(local, [0, 1].map(|axis| &self.extractions[axis][cell[axis]].1))
    }
}

fn transformed(patch: &Patch, matrices: [&Vec<Vec<Rational>>; 2]) -> Patch {
    let [in_u, in_v] = matrices.map(|matrix| (0, matrix.clone()));
    Patch::new(Shape::Quad, patch.degree(), extract_tensor(&patch.rows().collect::<Vec<_>>(), &in_u, &in_v).concat())
}

/// The B-spline coefficients of a function on one patch, without the rows and columns of zeros around them.
pub(crate) struct SplineBlock {
    pub patch: usize,
    /// The index of the first coefficient.
    pub first: [usize; 2],
    /// The row goes with u.
    pub rows: Vec<Vec<Rational>>,
}

/// The patches of a table.
#[derive(Clone, Debug)]
pub(crate) struct Tensors {
    pub knots: Vec<[Knots; 2]>,
    /// For each patch, direction and span: the first B-spline there, and the inverse of its extraction.
    inverses: Vec<[Vec<Extraction>; 2]>,
    /// The patch and the cell of each element.
    cells: Vec<Option<(usize, [usize; 2])>>,
}

/// The patch and the cell of each element.
pub(super) fn cells(grids: &[Grid], elements: usize) -> Vec<Option<(usize, [usize; 2])>> {
    let mut cells = vec![None; elements];
    for (number, grid) in grids.iter().enumerate() {
        let columns = grid.spans()[1];
        grid.elements
            .iter()
            .enumerate()
            .for_each(|(k, &element)| cells[element] = Some((number, [k / columns, k % columns])));
    }
    cells
}

impl<M: Domain> Basis<M> {
    /// The patches of the mesh, or the macro-elements of a Brenner-Sung space.
    pub(crate) fn tensors(&self) -> &Tensors {
        self.tensors.get_or_init(|| {
            let (complex, k) = (self.complex(), self.split);
            let (grids, tensors): (Vec<Grid>, Vec<Tensor>) = if self.space == Some(Space::BrennerSung) {
                let breaks = [0, 1].map(|_| (0..=k).map(|j| ratio(j, k)).collect::<Vec<_>>());
                let grid =
                    |element: usize| Grid::new(breaks.to_vec(), (element * k * k..(element + 1) * k * k).collect());
                let tensor = Tensor::of_knots([0, 1].map(|_| Knots::uniform(self.degree, k, 2)), &grid(0));
                (0..complex.cells.len() / (k * k)).map(|element| (grid(element), tensor.clone())).unzip()
            } else {
                let description = self.mesh.as_either().describe(self.demands(), self.degree);
                complex
                    .spline_patches()
                    .iter()
                    .map(|grid| (grid.clone(), Tensor::new(complex, grid, &description)))
                    .unzip()
            };
            let mut known = std::collections::HashMap::new();
            let mut invert = |(first, matrix): &Extraction| {
                let inverse = || dense::inverse(matrix.clone()).expect("B-splines are locally independent");
                (*first, known.entry(matrix.clone()).or_insert_with(inverse).clone())
            };
            Tensors {
                inverses: tensors
                    .iter()
                    .map(|tensor| [0, 1].map(|axis| tensor.extractions[axis].iter().map(&mut invert).collect()))
                    .collect(),
                knots: tensors.into_iter().map(|tensor| tensor.knots).collect(),
                cells: cells(&grids, complex.cells.len()),
            }
        })
    }

    pub(crate) fn is_on_patch(&self, element: usize) -> bool {
        self.tensors().cells[element].is_some()
    }

    /// The B-spline coefficients of a function on each patch of its support: the papers' matrices.
    pub(crate) fn spline_coefficients(&self, function: &BasisFunction) -> Vec<SplineBlock> {
        let (tensors, mut found) = (self.tensors(), BTreeMap::<usize, BTreeMap<[usize; 2], Rational>>::new());
        for piece in &function.pieces {
            let Some((patch, cell)) = tensors.cells[piece.element] else { continue };
            let [in_u, in_v] = [0, 1].map(|axis| &tensors.inverses[patch][axis][cell[axis]]);
            let local = transformed(&piece.coefficients.to_patch(Shape::Quad, self.degree), [&in_u.1, &in_v.1]);
            let nonzero = Shape::Quad.indices(self.degree).filter(|&index| !local[index].is_zero());
            found
                .entry(patch)
                .or_default()
                .extend(nonzero.map(|(i, j)| ([in_u.0 + i, in_v.0 + j], local[(i, j)].clone())));
        }
        let block = |(patch, terms): (usize, BTreeMap<[usize; 2], Rational>)| {
            let range = |axis: usize| match self.space {
                Some(Space::BrennerSung) => 0..tensors.knots[patch][axis].dimension(),
                _ => {
                    let indices = || terms.keys().map(|index| index[axis]);
                    indices().min().unwrap_or(0)..indices().max().map_or(0, |last| last + 1)
                }
            };
            let (rows, columns) = (range(0), range(1));
            let row = |i: usize| columns.clone().map(|j| terms.get(&[i, j]).cloned().unwrap_or_default()).collect();
            SplineBlock { patch, first: [rows.start, columns.start], rows: rows.map(row).collect() }
        };
        found.into_iter().map(block).collect()
    }
}
