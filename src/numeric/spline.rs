//! A spline in floats: evaluation at parameters and at points of the plane.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::element::{chain_rule, combine, quotient};
use super::{Element, Function};
use crate::algebra::sparse::Sparse;
use crate::algebra::{Rational, Ring, count};
use crate::bernstein::{Patch, Shape};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::space::{Basis, BasisFunction, Coefficients, Jet};

/// A function on the pieces of a basis, with its coefficients rounded to floats.
#[derive(Clone, Debug)]
pub struct Spline {
    pub(crate) elements: Vec<Element>,
    pub(crate) degree: usize,
    pub(crate) coefficients: Vec<Vec<f64>>,
    has_flat_corners: bool,
    /// For each cell of a square grid over the mesh, the elements that may meet it.
    grid: OnceLock<Grid>,
}

#[derive(Clone, Debug)]
struct Grid {
    bounds: [[f64; 2]; 2],
    side: usize,
    cells: Vec<Vec<usize>>,
}

impl Grid {
    fn new(elements: &[Element]) -> Self {
        let side = elements.len().isqrt();
        let mut grid = Self { bounds: super::bounds(elements), side, cells: vec![Vec::new(); side * side] };
        for (number, element) in elements.iter().enumerate() {
            let range = |c: usize| {
                grid.index(c, element.bounds()[c][0] - element.tolerance())
                    ..=grid.index(c, element.bounds()[c][1] + element.tolerance())
            };
            let (columns, rows) = (range(0), range(1));
            columns.for_each(|i| rows.clone().for_each(|j| grid.cells[i * side + j].push(number)));
        }
        grid
    }

    fn index(&self, axis: usize, x: f64) -> usize {
        let [low, high] = self.bounds[axis];
        (((x - low) / (high - low) * self.side as f64) as usize).min(self.side - 1)
    }
}

/// Each coefficient is rounded once.
pub(super) fn rounded(coefficients: &Coefficients) -> Sparse<f64> {
    let quotient = |numerator| crate::algebra::quotient_to_f64(numerator, &coefficients.denominator);
    coefficients.numerators.iter().map(|(position, numerator)| (*position, quotient(numerator))).collect()
}

pub(super) fn require_planar(mesh: &Mesh) -> Result<()> {
    if mesh.is_planar() { Ok(()) } else { Err(on_surface()) }
}

fn on_surface() -> Error {
    Error::new(
        "derivatives by x and y need a planar mesh, and this is a surface",
        "look at its functions with `isoglue plot -o FILE.vtu`",
    )
}

impl Spline {
    pub(crate) fn zero(mesh: &Mesh, degree: usize) -> Self {
        let coefficients = mesh.nets().iter().map(|net| vec![0.0; net.shape().size(degree)]).collect();
        Self {
            elements: mesh.nets().par_iter().map(Element::new).collect(),
            degree,
            coefficients,
            has_flat_corners: mesh.elements.iter().any(|element| !element.flat_corners.is_empty()),
            grid: OnceLock::new(),
        }
    }

    pub(super) fn add(&mut self, weight: f64, function: &BasisFunction) {
        for piece in &function.pieces {
            rounded(&piece.coefficients)
                .into_iter()
                .for_each(|(position, value)| self.coefficients[piece.element][position] += weight * value);
        }
    }

    /// One function of a basis, or a [`Basis::combination`] of them.
    pub fn new(basis: &Basis, function: &BasisFunction) -> Self {
        let mut spline = Self::zero(basis.mesh(), basis.degree());
        spline.add(1.0, function);
        spline
    }

    /// The interpolant of a function by a named space's own operator.
    ///
    /// # Errors
    /// Unless the basis is nodal and the function is smooth on the mesh.
    pub fn interpolate(basis: &Basis, function: &Function) -> Result<Self> {
        let mut spline = Self::zero(basis.mesh(), basis.degree());
        function.check_poles(&spline.elements)?;
        let weight = |member: &BasisFunction| {
            let functional = basis.nodal_functional(member)?;
            let jet = function.jet(functional.point().each_ref().map(Rational::to_f64))?;
            Ok(functional
                .weights()
                .entries()
                .iter()
                .zip(jet.entries())
                .map(|(weight, entry)| weight.to_f64() * entry)
                .sum())
        };
        let weights: Vec<f64> = super::in_order(basis.functions().par_iter().map(weight))?;
        weights.into_iter().zip(basis.functions()).for_each(|(weight, member)| spline.add(weight, member));
        Ok(spline)
    }

    /// The first piece that holds a point, and the point's parameters there.
    ///
    /// # Errors
    /// If the point is outside the mesh, or the mesh is a surface.
    pub fn locate(&self, point: [f64; 2]) -> Result<(usize, [f64; 2])> {
        self.require_planar()?;
        let grid = self.grid.get_or_init(|| Grid::new(&self.elements));
        let is_near = |element: &Element| {
            element
                .bounds()
                .iter()
                .zip(point)
                .all(|(&[low, high], x)| low - element.tolerance() <= x && x <= high + element.tolerance())
        };
        let candidates = grid.cells[grid.index(0, point[0]) * grid.side + grid.index(1, point[1])]
            .iter()
            .filter(|&&k| is_near(&self.elements[k]));
        candidates.into_iter().find_map(|&k| Some((k, self.elements[k].invert(point)?))).ok_or_else(|| {
            let [[left, right], [bottom, top]] = grid.bounds.map(|ends| ends.map(|x| x as f32));
            let remedy = format!(
                "choose a point on an element; the mesh lies within x = {left} to {right} and y = {bottom} to {top}"
            );
            Error::new(format!("the point ({}, {}) is outside the mesh", point[0], point[1]), remedy)
        })
    }

    pub(super) fn require_planar(&self) -> Result<()> {
        if self.elements[0].coordinates.len() == 2 { Ok(()) } else { Err(on_surface()) }
    }

    /// The value, gradient and Hessian at a point `[x, y]`. On an edge, the Hessian is that of the first piece.
    ///
    /// # Errors
    /// As for [`Spline::locate`].
    pub fn at(&self, point: [f64; 2]) -> Result<Jet<f64>> {
        self.locate(point).and_then(|(piece, at)| self.at_parameter(piece, at))
    }

    /// The value, gradient and Hessian, by x and y, at the parameters `[u, v]` of a piece.
    ///
    /// # Errors
    /// If there is no such piece or parameter, or the result is beyond the range of floats.
    pub fn at_parameter(&self, piece: usize, at: [f64; 2]) -> Result<Jet<f64>> {
        self.require_planar()?;
        let element = self.elements.get(piece).ok_or_else(|| no_piece(piece, self.elements.len()))?;
        if !at.iter().all(|t| (0.0..=1.0).contains(t))
            || (element.shape == Shape::Triangle && at[0] + at[1] > 1.0 + 4.0 * f64::EPSILON)
        {
            return Err(outside_domain(&at, element.shape));
        }
        let map @ [x, y] = element.map_at(at);
        // Beside such a corner, rounding would pass for a derivative.
        let size = x[1].abs().max(x[2].abs()).max(y[1].abs()).max(y[2].abs());
        if self.has_flat_corners && (x[1] * y[2] - x[2] * y[1]).abs() <= 1e-7 * size * size {
            return Err(at_flat_corner());
        }
        let jet = chain_rule(&map, &combine(&self.coefficients[piece], &element.function_jets(self.degree, at)));
        if jet.entries().iter().all(|x| x.is_finite()) { Ok(jet) } else { Err(super::overflow()) }
    }
}

fn at_flat_corner() -> Error {
    Error::new(
        "det J vanishes at this corner, so there are no derivatives by x and y",
        "choose a point further from it",
    )
}

fn no_piece(piece: usize, count: usize) -> Error {
    Error::new(format!("there is no element {piece}"), format!("the {count} elements are numbered from 0"))
}

fn outside_domain<T: std::fmt::Display>([u, v]: &[T; 2], shape: Shape) -> Error {
    let domain = ["u, v >= 0 and u + v <= 1", "0 <= u, v <= 1"][shape.sigma()];
    Error::new(format!("the parameters ({u}, {v}) are outside the {}", shape.name()), format!("choose {domain}"))
}

impl Basis {
    /// The exact value, gradient and Hessian, by x and y, of a function at the parameters `[u, v]` of a piece.
    ///
    /// # Errors
    /// If there is no such piece or parameter, or the mesh is a surface.
    pub fn evaluate(&self, function: &BasisFunction, piece: usize, at: &[Rational; 2]) -> Result<Jet<Rational>> {
        require_planar(self.mesh())?;
        let net = self.mesh().nets().get(piece).ok_or_else(|| no_piece(piece, self.mesh().nets().len()))?;
        let [u, v] = at;
        if at.iter().any(|t| t.is_negative() || *t > Rational::one())
            || (net.shape() == Shape::Triangle && u + v > Rational::one())
        {
            return Err(outside_domain(at, net.shape()));
        }
        let jet = |patch: &Patch| {
            let powers = patch.to_powers();
            let derivative = |(a, b): (usize, usize)| {
                powers.nth_derivative(a).map(|along| along.nth_derivative(b).evaluate(v)).evaluate(u)
            };
            [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)].map(derivative)
        };
        let own = self.coefficients(function, piece).map_or_else(|| [0; 6].map(count), |patch| jet(&patch));
        let over_weight = |numerator: [Rational; 6]| net.weight().iter().fold(numerator, |p, w| quotient(&p, &jet(w)));
        let map @ [x, y] = &[0, 1].map(|c| over_weight(jet(&net.coordinates()[c])));
        if &x[1] * &y[2] == &x[2] * &y[1] {
            return Err(at_flat_corner());
        }
        Ok(chain_rule(map, &over_weight(own)))
    }
}
