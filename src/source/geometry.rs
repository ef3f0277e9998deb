//! Geometry as its source states it: the file's own points, the blocks that use them, and who is whose neighbour.

use super::{CellBlock, Rows};
use crate::algebra::Rational;
use crate::bernstein::{Knots, Shape, Turn};
use crate::complex::Grid;
use crate::element::shape_of_rows;
use crate::error::Result;

/// The numbers of a file. Bézier elements are derived from them, and inherit their topology.
#[derive(Clone, Debug)]
pub(crate) struct Geometry<T = Rational> {
    /// Two or three coordinates each, not multiplied by any weight.
    pub points: Vec<Vec<T>>,
    pub blocks: Vec<Block<T>>,
    /// Those of a volume, which has no blocks.
    pub cells: Vec<CellBlock>,
    /// The corners of each polygon. Their triangles are the first blocks.
    pub polygons: Vec<Vec<usize>>,
    pub joints: Joints,
    /// The patches that the blocks or cells were cut from, in a file that lists Bézier elements.
    pub grids: Vec<Grid>,
    /// Whether equal weights stay, because coefficients or neighbours in a patch have their scale.
    pub keeps_equal_weights: bool,
    /// How far a knot may be off, as a fraction of its vector's range, in a format that writes knots with few digits.
    pub knot_rounding: Rational,
}

/// One cell or patch.
#[derive(Clone, Debug)]
pub(crate) struct Block<T = Rational> {
    pub form: Form,
    /// Numbers in [`Geometry::points`], row after row: the row goes with u, and the place in it with v.
    pub points: Vec<usize>,
    /// One for each point.
    pub weights: Option<Vec<T>>,
    /// What messages call it, such as `patch 3`, where that is not its element.
    pub name: Option<String>,
    /// Knots that neighbours brought in, for each direction. They cut the block and do not change its shape.
    pub cuts: [Vec<Rational>; 2],
}

/// What the points of a block mean.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// The control points of one element of this degree.
    Bezier(Shape, usize),
    /// Equispaced nodes, through which one element of this order passes. The order is at most 5.
    Lagrange(Shape, usize),
    /// The nodes of a quadratic quadrilateral without its middle one.
    Serendipity,
    /// The control points of a tensor-product patch.
    Spline(Box<[Knots; 2]>),
}

/// A side of a block. Side 0 is u = 0 and side 1 is v = 0. Then come a triangle's diagonal, or u = 1 and v = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BlockSide {
    pub block: usize,
    pub side: usize,
}

/// What a source says about its topology. Sides that coincide are joined anyway, unless slits are asked for.
#[derive(Clone, Debug, Default)]
pub(crate) enum Joints {
    #[default]
    Unstated,
    /// Among the first so many blocks, two sides are joined if they use the same points by number.
    Numbered(usize),
    /// These sides are joined, and the others are boundary.
    Listed(Vec<[BlockSide; 2]>),
    /// The same, and slits are meant.
    Binding(Vec<[BlockSide; 2]>),
}

impl<T> Default for Geometry<T> {
    fn default() -> Self {
        Self {
            points: Vec::new(),
            blocks: Vec::new(),
            cells: Vec::new(),
            polygons: Vec::new(),
            joints: Joints::Unstated,
            grids: Vec::new(),
            keeps_equal_weights: false,
            knot_rounding: Rational::default(),
        }
    }
}

impl Form {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Bezier(shape, _) | Self::Lagrange(shape, _) => *shape,
            Self::Serendipity | Self::Spline(_) => Shape::Quad,
        }
    }

    /// The form of control points in rows of these lengths.
    pub fn of_rows(lengths: &[usize]) -> Result<Self> {
        Ok(match shape_of_rows(lengths)? {
            (shape, [in_u, in_v]) if in_u == in_v => Self::Bezier(shape, in_u),
            (_, degrees) => Self::Spline(Box::new(degrees.map(Knots::bezier))),
        })
    }

    /// The row and the place in it of each point.
    pub fn indices(&self) -> Vec<(usize, usize)> {
        match self {
            Self::Bezier(shape, degree) | Self::Lagrange(shape, degree) => shape.indices(*degree).collect(),
            Self::Serendipity => Shape::Quad.indices(2).filter(|&index| index != (1, 1)).collect(),
            Self::Spline(knots) => {
                (0..knots[0].dimension()).flat_map(|i| (0..knots[1].dimension()).map(move |j| (i, j))).collect()
            }
        }
    }
}

impl<T> Block<T> {
    pub fn new(form: Form, points: Vec<usize>) -> Self {
        Self { form, points, weights: None, name: None, cuts: Default::default() }
    }

    /// The straight element with these three or four corners, in order around it.
    pub fn straight(corners: &[usize]) -> Option<Self> {
        match *corners {
            [a, b, c] => Some(Self::new(Form::Bezier(Shape::Triangle, 1), vec![a, c, b])),
            [a, b, c, d] => Some(Self::new(Form::Bezier(Shape::Quad, 1), vec![a, d, b, c])),
            _ => None,
        }
    }

    /// The numbers of the points along a side of a single element.
    pub(super) fn side_points(&self, side: usize) -> Vec<usize> {
        let (shape, indices) = (self.form.shape(), self.form.indices());
        let degree = indices[indices.len() - 1].0;
        let on_side = (0..=degree).map(|j| Turn::sides(shape)[side].original(shape, degree, (0, j)));
        on_side.filter_map(|index| Some(self.points[indices.binary_search(&index).ok()?])).collect()
    }
}

impl<T> Geometry<T> {
    /// Adds points that belong to one block alone, and returns their numbers.
    pub fn add_points(&mut self, points: impl IntoIterator<Item = Vec<T>>) -> Vec<usize> {
        let first = self.points.len();
        self.points.extend(points);
        (first..self.points.len()).collect()
    }

    /// Adds a Bézier element by the rows of its net.
    pub fn add_net(&mut self, rows: Rows<T>, weights: Option<Vec<T>>) -> Result<()> {
        let form = Form::of_rows(&rows.iter().map(Vec::len).collect::<Vec<_>>())?;
        let points = self.add_points(rows.into_iter().flatten());
        self.blocks.push(Block { weights, ..Block::new(form, points) });
        Ok(())
    }

    /// Adds a patch whose points and weights come with the first direction running fastest, as in most formats.
    /// There must be one of each for each pair of B-splines.
    pub fn add_patch(&mut self, name: String, knots: [Knots; 2], points: Vec<Vec<T>>, weights: Option<Vec<T>>)
    where
        T: Clone,
    {
        let (rows, form) = (knots[0].dimension(), Form::Spline(Box::new(knots)));
        let order: Vec<usize> = form.indices().into_iter().map(|(i, j)| j * rows + i).collect();
        let weights = weights.map(|weights| order.iter().map(|&k| weights[k].clone()).collect());
        let points = self.add_points(order.iter().map(|&k| points[k].clone()));
        self.blocks.push(Block { weights, name: Some(name), ..Block::new(form, points) });
    }

    /// The same geometry with other numbers.
    pub fn try_map<S>(&self, image: impl Fn(&T) -> Result<S>) -> Result<Geometry<S>> {
        let all = |values: &Vec<T>| values.iter().map(&image).collect::<Result<Vec<S>>>();
        let block = |block: &Block<T>| {
            Ok(Block {
                weights: block.weights.as_ref().map(all).transpose()?,
                name: block.name.clone(),
                cuts: block.cuts.clone(),
                ..Block::new(block.form.clone(), block.points.clone())
            })
        };
        Ok(Geometry {
            points: self.points.iter().map(all).collect::<Result<_>>()?,
            blocks: self.blocks.iter().map(block).collect::<Result<_>>()?,
            cells: self.cells.clone(),
            polygons: self.polygons.clone(),
            joints: self.joints.clone(),
            grids: self.grids.clone(),
            keeps_equal_weights: self.keeps_equal_weights,
            knot_rounding: self.knot_rounding.clone(),
        })
    }
}
