//! Gmsh's element types, and the order of their nodes.

use crate::bernstein::Reference;
use crate::bernstein::Shape::{self, Quad, Triangle};
use crate::error::{Error, Result};
use crate::input::cells::Cells;
use crate::source::{Block, CellBlock, CellForm, Form};

pub(super) enum Kind {
    /// A point or a line, with so many nodes.
    Lower(usize),
    /// A triangle or a quadrilateral, with the place in the file of each of the form's points.
    Face(Form, Vec<usize>),
    /// The same for a tetrahedron or a hexahedron.
    Cell(CellForm, Vec<usize>),
}

impl Kind {
    pub fn of(code: i64) -> Result<Self> {
        let refusal = |what: &str, remedy: &str| Err(Error::new(format!("it has {what} (type {code})"), remedy));
        let (shape, order) = match code {
            15 => return Ok(Self::Lower(1)),
            1 => return Ok(Self::Lower(2)),
            8 => return Ok(Self::Lower(3)),
            26..=28 => return Ok(Self::Lower(code as usize - 22)),
            2 => (Triangle, 1),
            9 => (Triangle, 2),
            21 => (Triangle, 3),
            23 => (Triangle, 4),
            25 => (Triangle, 5),
            3 => (Quad, 1),
            10 | 16 => (Quad, 2),
            36..=38 => (Quad, code as usize - 33),
            20 | 22 | 24 | 39..=41 => {
                return refusal("incomplete elements of an order above 2", "mesh with Mesh.SecondOrderIncomplete = 0");
            }
            42..=66 => return refusal("elements of an order above 5", "mesh with an order from 1 to 5"),
            4 => return Ok(Self::cell(Reference::Tetrahedron, 1)),
            5 => return Ok(Self::cell(Reference::Hexahedron, 1)),
            11 => return Ok(Self::cell(Reference::Tetrahedron, 2)),
            12 => return Ok(Self::cell(Reference::Hexahedron, 2)),
            6 | 13 | 18 => return refusal("a prism", "mesh with tetrahedra only, or with hexahedra only"),
            7 | 14 | 19 => return refusal("a pyramid", "mesh with tetrahedra only, or with hexahedra only"),
            17 => return refusal("incomplete hexahedra", "mesh with Mesh.SecondOrderIncomplete = 0"),
            29..=33 | 71..=83 | 90..=131 | 137 => {
                return refusal("volume elements of an order above 2", "mesh with the order 1 or 2");
            }
            _ => return refusal("elements of an unknown kind", "mesh with triangles and quadrilaterals"),
        };
        let form = if code == 16 { Form::Serendipity } else { Form::Lagrange(shape, order) };
        let nodes = node_order(shape, order);
        let places = form.indices().iter().filter_map(|index| nodes.iter().position(|node| node == index)).collect();
        Ok(Self::Face(form, places))
    }

    pub fn node_count(&self) -> usize {
        match self {
            Self::Lower(count) => *count,
            Self::Face(_, places) | Self::Cell(_, places) => places.len(),
        }
    }

    /// Adds an element of two or three dimensions, from the node at each place in the file.
    pub fn add_to(&self, cells: &mut Cells, node: impl Fn(usize) -> Result<usize>) -> Result<()> {
        let nodes = |places: &[usize]| places.iter().map(|&place| node(place)).collect::<Result<_>>();
        match self {
            Self::Lower(_) => Ok(()),
            Self::Face(form, places) => cells.add(Block::new(form.clone(), nodes(places)?)),
            Self::Cell(form, places) => {
                cells.add_solid(CellBlock { is_numbered: true, ..CellBlock::new(form.clone(), nodes(places)?) })
            }
        }
    }

    /// A cell of order 1 or 2. After its corners, each node is the middle of two of them.
    fn cell(solid: Reference, order: usize) -> Self {
        let middles: &[[usize; 2]] = match solid.is_simplex() {
            true => &[[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
            false => &[
                [0, 1],
                [0, 3],
                [0, 4],
                [1, 2],
                [1, 5],
                [2, 3],
                [2, 6],
                [3, 7],
                [4, 5],
                [4, 7],
                [5, 6],
                [6, 7],
                [0, 2],
                [0, 5],
                [0, 7],
                [1, 6],
                [2, 7],
                [4, 6],
                [0, 6],
            ],
        };
        let (corners, mut places) = (solid.corners(), vec![0; solid.size(order)]);
        let pairs = (0..corners.len()).map(|k| [k, k]).chain(middles.iter().copied()).take(places.len());
        for (place, [a, b]) in pairs.enumerate() {
            places[solid.position(order, [0, 1, 2].map(|c| (corners[a][c] + corners[b][c]) * order / 2))] = place;
        }
        Self::Cell(if order == 1 { CellForm::Bezier(solid, 1) } else { CellForm::Quadratic(solid) }, places)
    }
}

/// The lattice point of each node: the corners, the inner nodes of each side, and then the interior in the same way.
fn node_order(shape: Shape, order: usize) -> Vec<(usize, usize)> {
    if order == 0 {
        return vec![(0, 0)];
    }
    let corners = shape.corners();
    let mut nodes: Vec<(usize, usize)> = corners.iter().map(|[i, j]| (i * order, j * order)).collect();
    for (k, from) in corners.iter().enumerate() {
        let along =
            |step: usize, axis: usize| from[axis] * (order - step) + corners[(k + 1) % corners.len()][axis] * step;
        nodes.extend((1..order).map(|step| (along(step, 0), along(step, 1))));
    }
    let inner = order.checked_sub(3 - shape.sigma()).map(|inner| node_order(shape, inner));
    nodes.extend(inner.into_iter().flatten().map(|(i, j)| (i + 1, j + 1)));
    nodes
}
