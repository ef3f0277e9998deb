//! The Bézier elements of the blocks of a source.

use rayon::prelude::*;

use super::lagrange::{self, Conversion};
use super::{Block, Form, Geometry};
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Field, Rational, Ring, dense};
use crate::bernstein::{Extraction, Knots, Patch, Shape, extract_tensor};
use crate::element::{Net, check_layout_of_weights};
use crate::error::{Error, Result};
use crate::limits;

/// The linear map from the points of a block to the control points of its elements.
pub(crate) enum Extractor {
    Identity(Shape, usize),
    Nodes(&'static Conversion),
    /// The number of points in a row, and the extractions of each direction.
    Tensor(usize, [Vec<Extraction>; 2]),
}

impl<T> Block<T> {
    /// The knots of a block that is a tensor-product patch.
    pub(super) fn knots(&self) -> Option<[Knots; 2]> {
        match &self.form {
            Form::Spline(knots) => Some((**knots).clone()),
            Form::Bezier(Shape::Quad, degree) => Some([*degree; 2].map(Knots::bezier)),
            _ => None,
        }
    }

    /// Where its elements begin and end in each direction; `None` for a block that is one element as it stands.
    pub(super) fn breaks(&self) -> Option<[Vec<Rational>; 2]> {
        let is_tensor = matches!(self.form, Form::Spline(_)) || self.cuts.iter().any(|cuts| !cuts.is_empty());
        let knots = is_tensor.then(|| self.knots())??;
        Some([0, 1].map(|axis| {
            let mut breaks = [knots[axis].breaks(), self.cuts[axis].clone()].concat();
            breaks.sort();
            breaks.dedup();
            breaks
        }))
    }

    /// The number of its elements in each direction. They are numbered with the first direction running fastest.
    pub(super) fn spans(&self) -> [usize; 2] {
        self.breaks().map_or([1, 1], |breaks| breaks.map(|breaks| breaks.len() - 1))
    }

    pub(super) fn extractor(&self) -> Extractor {
        match (&self.form, self.breaks().and_then(|breaks| Some((self.knots()?, breaks)))) {
            (_, Some((knots, breaks))) => {
                let degree = knots[0].degree.max(knots[1].degree);
                Extractor::Tensor(
                    knots[1].dimension(),
                    [0, 1].map(|axis| knots[axis].extractions(&breaks[axis], degree)),
                )
            }
            (&(Form::Bezier(shape, degree) | Form::Lagrange(shape, degree @ 1)), _) => {
                Extractor::Identity(shape, degree)
            }
            (&Form::Lagrange(shape, order), _) => Extractor::Nodes(lagrange::conversion(shape, order)),
            _ => Extractor::Nodes(lagrange::serendipity()),
        }
    }

    pub(super) fn place(&self, element: usize) -> String {
        self.name.iter().fold(format!("element {element}"), |element, name| format!("{name}, {element}"))
    }
}

impl Extractor {
    /// On each element, the polynomial for which the points have these values.
    fn apply<F: Field>(&self, values: Vec<F>) -> Vec<Patch<F>> {
        let convert = |row: &Vec<Rational>| row.iter().map(F::from_rational).collect::<Vec<F>>();
        match self {
            Self::Identity(shape, degree) => vec![Patch::new(*shape, *degree, values)],
            Self::Nodes(conversion) => vec![conversion.map(|factors| crate::algebra::dot(&convert(factors), &values))],
            Self::Tensor(width, both) => {
                let [in_u, in_v] = both.each_ref().map(|all| {
                    all.iter().map(|(first, rows)| (*first, rows.iter().map(convert).collect())).collect::<Vec<_>>()
                });
                let rows: Vec<&[F]> = values.chunks(*width).collect();
                let patch = |element: usize| {
                    let rows = extract_tensor(&rows, &in_u[element % in_u.len()], &in_v[element / in_u.len()]);
                    Patch::new(Shape::Quad, rows.len() - 1, rows.concat())
                };
                (0..in_u.len() * in_v.len()).into_par_iter().map(patch).collect()
            }
        }
    }

    /// The places of the points that shape one element, in a block with so many.
    pub fn support(&self, element: usize, points: usize) -> Vec<usize> {
        let Self::Tensor(width, [in_u, in_v]) = self else { return (0..points).collect() };
        let [rows, columns] =
            [&in_u[element % in_u.len()], &in_v[element / in_u.len()]].map(|(first, all)| *first..first + all.len());
        rows.flat_map(|a| columns.clone().map(move |b| a * width + b)).collect()
    }

    /// The factor of each of the block's points, by its place there, in one coefficient of one element.
    pub fn stencil(&self, element: usize, (i, j): (usize, usize)) -> Sparse<Rational> {
        match self {
            Self::Identity(shape, degree) => vec![(shape.position(*degree, i, j), Rational::one())],
            Self::Nodes(conversion) => sparse::collect(conversion[(i, j)].iter().cloned().enumerate()),
            Self::Tensor(width, [in_u, in_v]) => {
                let ((first_u, in_u), (first_v, in_v)) = (&in_u[element % in_u.len()], &in_v[element / in_u.len()]);
                sparse::collect((*first_u..).zip(in_u).flat_map(|(a, row)| {
                    (*first_v..).zip(in_v).map(move |(b, column)| (a * width + b, &row[i] * &column[j]))
                }))
            }
        }
    }
}

impl<F: Field> Geometry<F> {
    /// The weights of a block, unless they are all equal.
    pub(super) fn weights_of<'a>(&self, block: &'a Block<F>) -> Option<&'a Vec<F>> {
        block.weights.as_ref().filter(|weights| self.keeps_equal_weights || weights.iter().any(|w| *w != weights[0]))
    }

    /// The elements of all blocks, in order.
    pub fn nets(&self) -> Vec<Net<F>> {
        let of_block = |block: &Block<F>| {
            let (extractor, weights) = (block.extractor(), self.weights_of(block));
            let coordinate = |c: usize| {
                let value = |(k, &point): (usize, &usize)| {
                    weights.map_or_else(|| self.points[point][c].clone(), |w| self.points[point][c].times(&w[k]))
                };
                block.points.iter().enumerate().map(value).collect()
            };
            let columns = (0..self.points[block.points[0]].len()).map(coordinate).chain(weights.cloned());
            let by_element = dense::transposed(&columns.map(|values| extractor.apply(values)).collect::<Vec<_>>());
            by_element.into_iter().map(|patches| Net::from_homogeneous(patches, weights.is_some())).collect::<Vec<_>>()
        };
        self.blocks.par_iter().flat_map_iter(of_block).collect()
    }
}

impl<T> Geometry<T> {
    /// The number of the first element of each block, and last the number of all.
    pub(super) fn first_elements(&self) -> Vec<usize> {
        let mut firsts = vec![0usize];
        for [along_u, along_v] in self.blocks.iter().map(Block::spans) {
            firsts.push(firsts[firsts.len() - 1].saturating_add(along_u * along_v));
        }
        firsts
    }

    pub fn element_count(&self) -> usize {
        self.first_elements()[self.blocks.len()] + self.cells.iter().map(super::CellBlock::element_count).sum::<usize>()
    }

    /// Refuses points that do not all have two, or all three, coordinates, and too many elements.
    pub fn check_layout(&self) -> Result<()> {
        const REMEDY: &str = "give every point two coordinates, or every point three";
        let firsts = self.first_elements();
        limits::ELEMENTS.check(firsts[self.blocks.len()])?;
        let dimension = |block: &Block<T>| self.points[block.points[0]].len();
        for (block, element) in self.blocks.iter().zip(firsts) {
            let misfits = |&point: &usize| self.points[point].len() != dimension(block).clamp(2, 3);
            if let Some(k) = block.points.iter().position(misfits) {
                let ((i, j), count) = (block.form.indices()[k], self.points[block.points[k]].len());
                let place = format!("{}, points[{i}][{j}]", block.place(element));
                return Err(Error::new(format!("the point has {count} coordinates"), REMEDY).at(place));
            }
            if dimension(block) != dimension(&self.blocks[0]) {
                return Err(
                    Error::new("it has another number of coordinates than element 0", REMEDY).at(block.place(element))
                );
            }
        }
        Ok(())
    }
}

impl Geometry {
    /// Refuses what has no elements. Positive weights prove that a weight function is positive, since it is their mean.
    pub fn check(&self) -> Result<()> {
        self.check_layout()?;
        for (block, element) in self.blocks.iter().zip(self.first_elements()) {
            if let Some((k, weight)) = block.weights.iter().flatten().enumerate().find(|found| !found.1.is_positive()) {
                let (i, j) = block.form.indices()[k];
                return Err(Error::new(
                    format!("the weight {weight} is not positive"),
                    "give positive weights; split an arc of half a turn or more",
                )
                .at(format!("{}, weights[{i}][{j}]", block.place(element))));
            }
        }
        Ok(())
    }
}

impl Net {
    /// As [`Net::from_rows`], with a weight for each point. The points are not multiplied by their weights, and equal
    /// weights make a polynomial element.
    ///
    /// # Errors
    /// As for [`Net::from_rows`], or unless the weights are positive and laid out like the points.
    pub fn from_weighted_rows<P: AsRef<[Rational]>>(rows: &[Vec<P>], weights: &[Vec<Rational>]) -> Result<Self> {
        check_layout_of_weights(rows, weights)?;
        let mut geometry = Geometry::default();
        let points = rows.iter().map(|row| row.iter().map(|point| point.as_ref().to_vec()).collect()).collect();
        geometry.add_net(points, Some(weights.concat()))?;
        geometry.check()?;
        Ok(geometry.nets().remove(0))
    }
}
