//! Clough-Tocher splines on quadratic triangulations (Grošelj and Knez, 2025).
//!
//! Each triangle is cut into thirds. The edges fix the rows 0 and 1 of each third. Smoothness C^(d-1) at the split
//! point makes the rows from 1 on the subdivision (26) of one polynomial (25) of degree d - 1.

mod edge;

use std::sync::Arc;

use rayon::prelude::*;

use super::{
    Assembly, Basis, Coefficients, Derivative, Functional, Interior, Jet, LocalFunction, Owner, Slot, Splines,
};
use crate::algebra::{Rational, Ring, dense, ratio};
use crate::bernstein::{Patch, Shape, Turn};
use crate::complex::{Side, thirds};
use crate::element::Vector;
use crate::error::{Error, Result};
use crate::interface::BernsteinRows;
use crate::interface::Functional as OnEdge;
use crate::mesh::Mesh;
use edge::{END_DATA, EdgeProblem, third_at};

const TRIANGLE: Shape = Shape::Triangle;

/// Theorem 1.
pub(super) fn dimension(mesh: &Mesh, degree: usize) -> usize {
    let on_edges: usize =
        (0..mesh.edges().len()).into_par_iter().map(|k| edge::inner_count(&edge::interface(mesh, k), degree)).sum();
    3 * mesh.vertices().len() + on_edges + (degree - 2) * (degree - 3) / 2 * mesh.nets().len()
}

/// The geometry-independent part. An element's coefficients are those of its three thirds, one after another.
struct Reference {
    degree: usize,
    /// What each Bernstein polynomial of (25) gives to the element's coefficients.
    subdivision: Patch<Vec<Rational>>,
    interior: Interior,
}

impl Reference {
    fn new(degree: usize, nodal: bool) -> Result<Self> {
        let (low, cells) = (degree - 1, thirds());
        let subdivide = |i: usize, j: usize| {
            let unit = Patch::new(TRIANGLE, low, dense::unit(TRIANGLE.size(low), TRIANGLE.position(low, i, j)));
            cells
                .iter()
                .flat_map(|cell| {
                    [&vec![Rational::zero(); degree + 1], unit.restricted(&cell.corners).values()].concat()
                })
                .collect()
        };
        let subdivision: Patch<Vec<Rational>> = Patch::from_fn(TRIANGLE, low, subdivide);
        let labels: Vec<_> = TRIANGLE.indices(low).filter(|&(i, j)| i >= 1 && j >= 1 && i + j < low).collect();
        let evaluation = |&(i, j): &(usize, usize)| {
            // Third m lies opposite corner m + 2, so that corner's barycentric coordinate is the least there.
            let weights = [low - i - j, i, j];
            let third = (0..3).min_by_key(|m| weights[(m + 2) % 3]).unwrap_or(0);
            let least = weights[(third + 2) % 3];
            let mut row = vec![vec![Rational::zero(); TRIANGLE.size(degree)]; 3];
            row[third] = TRIANGLE
                .bernstein(degree, &[ratio(3 * least, low), ratio(weights[third] - least, low)])
                .values()
                .to_vec();
            row.concat()
        };
        let points = labels.iter().map(|&(i, j)| [ratio(i, low), ratio(j, low)]).collect();
        let functions = labels.iter().map(|&index| subdivision[index].clone()).collect();
        let evaluations = nodal.then(|| labels.iter().map(evaluation).collect());
        let interior = Interior::new(labels, points, functions, evaluations).ok_or_else(|| {
            Error::new(format!("the inner points (30) are not unisolvent at degree {degree}"), "pass --basis bspline")
        })?;
        Ok(Self { degree, subdivision, interior })
    }

    /// The function that has these two rows at some sides, and zero rows at the others.
    fn function(&self, slot: Slot, parts: Vec<(Side, [Vec<Rational>; 2])>) -> LocalFunction {
        let size = TRIANGLE.size(self.degree);
        let mut inner = Patch::zero(TRIANGLE, self.degree - 1);
        let mut outer = Vec::new();
        for (side, [first, second]) in parts {
            super::pair::place_rows(&mut inner, side.turn, [second, Vec::new()]);
            outer.push((third_at(side), first));
        }
        let mut coefficients = dense::combination(inner.values(), self.subdivision.values());
        for ((third, turn), first) in outer {
            let position = |j: usize| third * size + Turn::original(turn, TRIANGLE, self.degree, (0, j)).1;
            first.into_iter().enumerate().for_each(|(j, value)| coefficients[position(j)] = value);
        }
        self.interior.correct(&mut coefficients);
        (slot, coefficients.chunks(size).map(Coefficients::new).collect())
    }

    fn local_basis(&self, mesh: &Mesh, element: usize, problems: &[EdgeProblem]) -> Vec<LocalFunction> {
        let bernstein = BernsteinRows::new([TRIANGLE; 2], self.degree);
        let cardinal_rows = |(edge, turn): (usize, Turn)| {
            let l = usize::from(mesh.edges()[edge].sides[0].element != element);
            let rows = problems[edge].traces.iter().map(|trace| {
                let (rows, denominator) = bernstein.of(trace);
                rows[l].iter().flatten().map(|c| Rational::from_integers(c.clone(), denominator.clone())).collect()
            });
            (Side { element, turn }, rows.collect::<Vec<_>>())
        };
        let sides: Vec<(Side, Vec<Vec<Rational>>)> =
            mesh.complex.cells[element].edges().zip(mesh.turns(element)).map(cardinal_rows).collect();
        let split = |rows: &[Rational]| [rows[..=self.degree].to_vec(), rows[self.degree + 1..].to_vec()];
        let mut all = Vec::new();
        for (corner, entry) in (0..3).flat_map(|corner| (0..3).map(move |entry| (corner, entry))) {
            let jet = Jet::unit(entry);
            let part = |(side, rows): &(Side, Vec<Vec<Rational>>)| {
                let end = usize::from(side.turn.to == corner);
                let tangent = mesh.curve(*side).tangent(&Rational::from(end as i64));
                let data = [jet.value.clone(), jet.along(&tangent), jet.along(&tangent.perp())];
                (*side, split(&dense::combination(&data, &rows[3 * end..])))
            };
            let adjacent = sides.iter().filter(|(side, _)| side.turn.from == corner || side.turn.to == corner);
            all.push(self.function(Slot::Corner(corner, entry), adjacent.map(part).collect()));
        }
        for (number, (side, rows)) in sides.iter().enumerate() {
            all.extend(
                rows[END_DATA..]
                    .iter()
                    .enumerate()
                    .map(|(k, rows)| self.function(Slot::Side(number, k), vec![(*side, split(rows))])),
            );
        }
        all
    }
}

/// The basis of Section 3.4 or, if `nodal`, the one dual to the conditions of Theorem 2.
pub(super) fn basis(splines: &Splines, nodal: bool) -> Result<Basis> {
    let Splines { mesh, degree, progress, .. } = *splines;
    let reference = Reference::new(degree, nodal)?;
    let pieces = |function: &Vec<Rational>| function.chunks(TRIANGLE.size(degree)).map(Coefficients::new).collect();
    let inside: Vec<LocalFunction> = reference
        .interior
        .functions
        .iter()
        .map(pieces)
        .enumerate()
        .map(|(k, pieces)| (Slot::Inside(k), pieces))
        .collect();
    progress.begin("edges and local bases", mesh.edges().len() + mesh.nets().len());
    let solve = |k: usize| {
        progress.advance(1);
        edge::solve(&edge::interface(mesh, k), degree)
    };
    let problems: Vec<EdgeProblem> = (0..mesh.edges().len()).into_par_iter().map(solve).collect();
    let local = |element: usize| {
        progress.advance(1);
        Arc::new([reference.local_basis(mesh, element, &problems), inside.clone()].concat())
    };
    let assembly = Assembly {
        per_vertex: 3,
        edge_functionals: problems
            .par_iter()
            .enumerate()
            .map(|(edge, problem)| physical(mesh, edge, &problem.inner))
            .collect(),
        interior: &|_| &reference.interior,
        local_bases: (0..mesh.nets().len()).into_par_iter().map(local).collect(),
    };
    let warning = |(edge, problem): (usize, &EdgeProblem)| {
        let chosen: Vec<String> = problem.inner.iter().map(OnEdge::to_string).collect();
        problem.moved.then(|| {
            format!(
                "on edge {edge} the interpolation problem is not solvable at equidistant points; it uses {} instead",
                chosen.join(", ")
            )
        })
    };
    Ok(Basis { warnings: problems.iter().enumerate().filter_map(warning).collect(), ..assembly.finish(splines) })
}

/// The functionals of an edge's parameter as functionals at points of the plane.
fn physical(mesh: &Mesh, edge: usize, functionals: &[OnEdge]) -> Vec<Functional> {
    let curve = mesh.curve(mesh.edges()[edge].sides[0]);
    let oblique = |tangent: Vector| Vector(tangent.perp().0.iter().zip(&tangent.0).map(|(n, t)| n + t).collect());
    let at_point = |functional: &OnEdge| {
        let (at, derivative) = match functional {
            OnEdge::Theta(_, at) => (at, Derivative::Partial(0)),
            OnEdge::Normal(at) => (at, Derivative::Normal(curve.tangent(at).perp())),
            OnEdge::Oblique(at) => (at, Derivative::Oblique(oblique(curve.tangent(at)))),
            OnEdge::Omega(..) | OnEdge::Mu(_) => unreachable!("an edge problem has point functionals only"),
        };
        Functional::new(Owner::Edge(edge), &curve.evaluate(at), derivative)
    };
    functionals.iter().map(at_point).collect()
}
