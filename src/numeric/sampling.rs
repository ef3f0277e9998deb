//! Elements and splines on lattices of triangles, and the level sets on them: what pictures are drawn from.

use std::collections::BTreeMap;

use super::element::{bernstein_values, inner, lattice};
use super::{Element, Spline};
use crate::bernstein::{Shape, Turn};

/// A triangulated lattice of a parameter domain.
pub(crate) struct Lattice {
    pub points: Vec<[f64; 2]>,
    pub triangles: Vec<[usize; 3]>,
}

/// A corner of a level set: a lattice point twice, or the two ends of the lattice edge that the level crosses.
type Corner = [usize; 2];

impl Lattice {
    pub fn new(shape: Shape, n: usize) -> Self {
        let at = |i: usize, j: usize| shape.position(n, i, j);
        let mut triangles = Vec::new();
        for (i, j) in shape.indices(n).filter(|&(i, j)| i < n && j + 1 < shape.row_length(n, i)) {
            triangles.push([at(i, j), at(i + 1, j), at(i, j + 1)]);
            triangles
                .extend((j + 1 < shape.row_length(n, i + 1)).then(|| [at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
        }
        Self { points: lattice(shape, n), triangles }
    }

    /// The closed outlines of the set where the linear interpolant of `values` is at least `level`.
    pub fn outlines(&self, positions: &[[f64; 3]], values: &[f64], level: f64) -> Vec<Vec<[f64; 2]>> {
        // Each triangle adds the outline of its own part. Sides that two parts share cancel.
        let mut successors: BTreeMap<Corner, Vec<Corner>> = BTreeMap::new();
        for triangle in &self.triangles {
            let mut part: Vec<Corner> = Vec::new();
            for (a, b) in (0..3).map(|k| (triangle[k], triangle[(k + 1) % 3])) {
                part.extend((values[a] >= level).then_some([a, a]));
                part.extend(((values[a] >= level) != (values[b] >= level)).then_some([a.min(b), a.max(b)]));
            }
            for (from, to) in (0..part.len()).map(|k| (part[k], part[(k + 1) % part.len()])) {
                let backwards = successors
                    .get_mut(&to)
                    .and_then(|next| next.iter().position(|&corner| corner == from).map(|k| next.swap_remove(k)));
                if backwards.is_none() {
                    successors.entry(from).or_default().push(to);
                }
            }
        }
        let position = |[a, b]: Corner| {
            let t = if a == b { 0.0 } else { (level - values[a]) / (values[b] - values[a]) };
            [0, 1].map(|c| positions[a][c] + t * (positions[b][c] - positions[a][c]))
        };
        successors.retain(|_, next| !next.is_empty());
        let starts: Vec<Corner> = successors.keys().copied().collect();
        let mut walk = |start: Corner| {
            std::iter::successors(Some(start), |corner| successors.get_mut(corner)?.pop())
                .map(position)
                .collect::<Vec<_>>()
        };
        starts.into_iter().map(&mut walk).filter(|outline| outline.len() > 2).collect()
    }
}

/// Lattices for both shapes that keep a whole picture near a number of points.
pub(crate) fn lattices(elements: usize, points: usize) -> [Lattice; 2] {
    [Shape::Triangle, Shape::Quad].map(|shape| Lattice::new(shape, (points / elements).isqrt().clamp(2, 64)))
}

impl Element {
    pub(crate) fn sample(&self, lattice: &Lattice) -> Vec<[f64; 3]> {
        lattice.points.iter().map(|&at| self.point(at)).collect()
    }

    /// Points along a side, enough to draw it.
    pub(crate) fn side(&self, turn: Turn) -> Vec<[f64; 2]> {
        let steps = if self.degree == 1 { 1 } else { 12 * self.degree };
        let [from, to] = [turn.from, turn.to].map(|corner| self.shape.corners()[corner].map(|x| x as f64));
        let at = |t: f64| self.point([0, 1].map(|c| from[c] + t * (to[c] - from[c])));
        (0..=steps).map(|k| at(k as f64 / steps as f64)).map(|[x, y, _]| [x, y]).collect()
    }

    /// The closed outline.
    pub(crate) fn outline(&self) -> Vec<[f64; 2]> {
        let corners = self.shape.corners().len();
        (0..corners).flat_map(|from| self.side(Turn::along(from, (from + 1) % corners))).collect()
    }

    /// Off the middle of a quadrilateral, where a control point often lies.
    pub(crate) fn label_position(&self) -> [f64; 2] {
        let [x, y, _] = self.point([0.32, 0.32]);
        [x, y]
    }

    pub(crate) fn control_point(&self, i: usize, j: usize) -> [f64; 2] {
        [0, 1].map(|c| self.origin[c] + self.offset(c, self.shape.position(self.degree, i, j)))
    }
}

impl Spline {
    /// The values on the lattice of each piece.
    pub(crate) fn sample(&self, lattices: &[Lattice; 2]) -> Vec<Vec<f64>> {
        let tables = [Shape::Triangle, Shape::Quad].map(|shape| {
            lattices[shape.sigma()]
                .points
                .iter()
                .map(|&at| bernstein_values(shape, self.degree, at))
                .collect::<Vec<_>>()
        });
        let on_piece = |(element, coefficients): (&Element, &Vec<f64>)| {
            let (sigma, is_rational) = (element.shape.sigma(), element.weights.is_some());
            let weight = |at| {
                if is_rational {
                    element.weight_from(&bernstein_values(element.shape, element.degree, at))
                } else {
                    1.0
                }
            };
            tables[sigma]
                .iter()
                .zip(&lattices[sigma].points)
                .map(|(values, &at)| inner(coefficients, values) / weight(at))
                .collect()
        };
        self.elements.iter().zip(&self.coefficients).map(on_piece).collect()
    }
}
