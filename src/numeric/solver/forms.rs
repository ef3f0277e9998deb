//! A problem as sums of squares and loads on the Bernstein coefficients of each element, whatever the space.

use rayon::prelude::*;

use super::clamped::next_to;
use super::quadrature::{Quadrature, gauss};
use super::span::largest;
use super::{Coefficients, signs};
use crate::bernstein::{Shape, Turn};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::numeric::element::{chain_rule, inner};
use crate::numeric::{Element, Function, Spline, in_order};

/// What to solve for.
#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    Projection(&'a Function),
    /// The biharmonic equation with all data taken from its solution.
    Biharmonic(&'a Function),
    /// The clamped plate under a load.
    Plate(&'a Function),
}

/// For an element, the rows of the B in a form `|B c|^2`, one after another.
pub(super) type Operator<'a> = &'a (dyn Fn(usize) -> Vec<f64> + Sync);

pub(super) struct Forms<'a> {
    pub task: Task<'a>,
    /// The fit of the Dirichlet data, where there are any.
    pub boundary: Option<Fit>,
    zero: &'a Spline,
    of_loads: Quadrature<'a>,
    of_operator: Quadrature<'a>,
}

/// The L2 fit of the value and h times the normal derivative on the boundary, with h the length of each edge.
pub(super) struct Fit {
    /// For each element, the rows of the operator.
    pub rows: Vec<Vec<f64>>,
    /// For each element, what each row is to give.
    pub data: Vec<Vec<f64>>,
}

impl<'a> Forms<'a> {
    /// The forms on the elements of a spline, at its degree.
    pub fn new(mesh: &Mesh, zero: &'a Spline, task: Task<'a>) -> Result<Self> {
        let (Task::Projection(function) | Task::Biharmonic(function) | Task::Plate(function)) = task;
        function.check_poles(&zero.elements)?;
        let is_affine = mesh.count_shape(Shape::Quad) == 0 && mesh.geometry_degree() == 1 && !mesh.is_rational();
        let of_loads = || Quadrature::for_function(zero, zero.degree + 1);
        Ok(Self {
            task,
            boundary: matches!(task, Task::Biharmonic(_)).then(|| Fit::new(mesh, zero, function)).transpose()?,
            zero,
            of_loads: of_loads(),
            of_operator: match task {
                // With one rule for both, a function of the space is its own projection even where the rule is not exact.
                Task::Projection(_) => of_loads(),
                _ => Quadrature::new(zero, if is_affine { zero.degree - 1 } else { zero.degree + 1 }),
            },
        })
    }

    pub fn elements(&self) -> &[Element] {
        &self.zero.elements
    }

    pub fn degree(&self) -> usize {
        self.zero.degree
    }

    /// The number of coefficients on an element.
    pub fn width(&self, element: usize) -> usize {
        self.zero.coefficients[element].len()
    }

    pub fn zero(&self) -> Coefficients {
        self.zero.coefficients.clone()
    }

    /// The weighted values, or Laplacians, at the points of an element.
    pub fn operator(&self, element: usize) -> Vec<f64> {
        let mut rows = Vec::new();
        for (functions, map, weight) in self.of_operator.on(element) {
            if let Task::Projection(_) = self.task {
                rows.extend(functions.iter().map(|jet| weight.sqrt() * jet[0]));
            } else {
                let factors = laplacian(&map).map(|factor| factor * weight.sqrt());
                rows.extend(functions.iter().map(|jet| (1..6).map(|k| factors[k] * jet[k]).sum::<f64>()));
            }
        }
        rows
    }

    pub fn loads(&self) -> Result<Coefficients> {
        let on = |(number, zero): (usize, &Vec<f64>)| {
            let mut load = zero.clone();
            for (functions, map, weight) in self.of_loads.on(number) {
                let point = self.elements()[number].position(&map);
                let value = match self.task {
                    Task::Biharmonic(exact) => exact.expand::<15>(point)?.bilaplacian(),
                    Task::Projection(function) | Task::Plate(function) => function.value(point)?,
                };
                load.iter_mut().zip(functions.iter()).for_each(|(sum, jet)| *sum += weight * value * jet[0]);
            }
            Ok(load)
        };
        in_order(self.zero.coefficients.par_iter().enumerate().map(on))
    }
}

pub(super) fn nothing_is_clamped() -> Error {
    Error::new(
        "no function of this space vanishes on the boundary with its gradient",
        "refine the mesh, or raise the degree",
    )
}

/// The factor of each entry of a parameter jet in the Laplacian by x and y.
pub(super) fn laplacian([x, y]: &[[f64; 6]; 2]) -> [f64; 6] {
    let determinant = x[1] * y[2] - x[2] * y[1];
    let metric = [x[2] * x[2] + y[2] * y[2], -2.0 * (x[1] * x[2] + y[1] * y[2]), x[1] * x[1] + y[1] * y[1]]
        .map(|g| g / determinant / determinant);
    let (bend_x, bend_y) = (inner(&metric, &x[3..]), inner(&metric, &y[3..]));
    [
        0.0,
        (bend_y * x[2] - bend_x * y[2]) / determinant,
        (bend_x * y[1] - bend_y * x[1]) / determinant,
        metric[0],
        metric[1],
        metric[2],
    ]
}

impl Fit {
    fn new(mesh: &Mesh, zero: &Spline, exact: &Function) -> Result<Self> {
        let (line, empty) = (gauss(zero.degree + 4), vec![Vec::new(); zero.elements.len()]);
        let mut fit = Self { rows: empty.clone(), data: empty };
        for side in mesh.edges().iter().filter(|edge| !edge.is_interface()).map(|edge| edge.sides[0]) {
            for (row, wanted) in boundary_rows(&zero.elements[side.element], side.turn, zero.degree, &line, exact)? {
                fit.rows[side.element].extend(row);
                fit.data[side.element].push(wanted);
            }
        }
        Ok(fit)
    }

    /// How much larger a function is than its coefficients that the fit sees.
    pub fn growth_inwards(&self, function: &Coefficients) -> f64 {
        let seen = |(rows, c): (&Vec<f64>, &Vec<f64>)| {
            largest(rows.iter().zip(c.iter().cycle()).filter(|(entry, _)| **entry != 0.0).map(|(_, c)| *c))
        };
        let at_boundary = largest(self.rows.iter().zip(function).map(seen));
        largest(function.iter().flatten().copied()) / at_boundary.max(f64::MIN_POSITIVE)
    }

    /// The data with random signs. They stand for errors in the data.
    pub fn noise(&self) -> Vec<Vec<f64>> {
        let mut signs = signs();
        self.data.iter().map(|data| data.iter().zip(&mut signs).map(|(x, sign)| x * sign).collect()).collect()
    }

    /// The loads of what a function leaves of some data.
    pub fn unbalanced(&self, data: &[Vec<f64>], function: &Coefficients) -> Coefficients {
        let on = |((rows, data), c): ((&Vec<f64>, &Vec<f64>), &Vec<f64>)| {
            misfit(rows, data.iter().copied(), c).into_iter().map(|x| -x).collect()
        };
        self.rows.iter().zip(data).zip(function).map(on).collect()
    }
}

/// `B^T (B c - data)`.
pub(super) fn misfit(rows: &[f64], data: impl Iterator<Item = f64>, c: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; c.len()];
    for (row, wanted) in rows.chunks_exact(c.len()).zip(data) {
        let excess = inner(row, c) - wanted;
        product.iter_mut().zip(row).for_each(|(sum, entry)| *sum += excess * entry);
    }
    product
}

fn boundary_rows(
    element: &Element,
    turn: Turn,
    degree: usize,
    line: &[(f64, f64)],
    exact: &Function,
) -> Result<Vec<(Vec<f64>, f64)>> {
    let [from, to] = [turn.from, turn.to].map(|corner| element.shape.corners()[corner].map(|x| x as f64));
    let mut rows = Vec::new();
    for &(t, weight) in line {
        let at = [0, 1].map(|c| from[c] + t * (to[c] - from[c]));
        let map = element.map_at(at);
        let [dx, dy] = map.map(|jet| jet[1] * (to[0] - from[0]) + jet[2] * (to[1] - from[1]));
        let scale = (weight * dx.hypot(dy)).sqrt();
        let data =
            |jet: &crate::space::Jet<f64>| [scale * jet.value, scale * (jet.gradient[0] * dy - jet.gradient[1] * dx)];
        let basis: Vec<[f64; 2]> =
            element.function_jets(degree, at).iter().map(|jet| data(&chain_rule(&map, jet))).collect();
        let wanted = data(&exact.jet(element.position(&map))?);
        for k in [0, 1] {
            // The other entries are zero, and must not be left to rounding.
            let mut row = vec![0.0; basis.len()];
            next_to(turn, element.shape, degree).for_each(|position| row[position] = basis[position][k]);
            rows.push((row, wanted[k]));
        }
    }
    Ok(rows)
}
