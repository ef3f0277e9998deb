//! One edge of a Clough-Tocher spline: the interpolation problem (28)-(29), solved by the two-element engine.

use crate::algebra::{Rational, ratio};
use crate::bernstein::{Shape, Turn};
use crate::complex::{Side, thirds};
use crate::element::Pair;
use crate::interface::{Branch, EdgeFunction, Functional, Interface, Parameter, dual_basis, generators};
use crate::mesh::Mesh;

/// The data at the two ends, which the vertices supply: value, tangential and normal derivative at each.
pub(super) const END_DATA: usize = 6;

pub(super) struct EdgeProblem {
    pub inner: Vec<Functional>,
    /// Dual to the end data and then to the inner functionals.
    pub traces: Vec<EdgeFunction>,
    /// Whether the paper's points had to be replaced.
    pub moved: bool,
}

/// The third of a triangle that has this side, and the turn that gives it the side's direction.
pub(super) fn third_at(side: Side) -> (usize, Turn) {
    let first_row = Turn::sides(Shape::Triangle)[0];
    if side.turn.is_mirror(Shape::Triangle) {
        (side.turn.from, first_row.reversed())
    } else {
        (side.turn.to, first_row)
    }
}

/// The interface of the two thirds at an edge. A boundary edge is joined to its own element, which restricts nothing.
pub(super) fn interface(mesh: &Mesh, edge: usize) -> Interface {
    let (sides, cells) = (&mesh.edges()[edge].sides, thirds());
    let sides = [sides[0], sides[sides.len() - 1]];
    let third = |side: Side| {
        let (number, turn) = third_at(side);
        mesh.nets()[side.element].at_origin().restricted(&cells[number].corners).turned(turn)
    };
    Interface::new(&Pair { elements: sides.map(|side| side.element), nets: sides.map(third), degrees: [2, 2] })
}

/// N_k^e: all free parameters of the edge, less the end data.
pub(super) fn inner_count(interface: &Interface, degree: usize) -> usize {
    interface.paper_dimension(degree).expect("the elements are quadratic")
        - interface.gluing.interior_count(degree)
        - END_DATA
}

/// Equidistant points as in Algorithm 4: the oblique derivative takes the middle one, the normal derivatives the
/// others, and the values those of them that are farthest out. `shift` moves all towards the start.
fn inner_functionals(values: usize, normals: usize, oblique: bool, shift: usize) -> Vec<Functional> {
    let total = normals + usize::from(oblique);
    let spaced = |count: usize| (1..=count).map(|j| ratio(j, count + 1 + shift)).collect::<Vec<Rational>>();
    let mut at_normals = spaced(total);
    let at_oblique = oblique.then(|| at_normals.remove((total - 1) / 2));
    let mut at_values = if values <= normals { at_normals.clone() } else { spaced(values) };
    at_values.drain(values / 2..at_values.len() - values.div_ceil(2));
    let values = at_values.into_iter().map(|at| Functional::Theta(0, at));
    values.chain(at_normals.into_iter().map(Functional::Normal)).chain(at_oblique.map(Functional::Oblique)).collect()
}

pub(super) fn solve(interface: &Interface, degree: usize) -> EdgeProblem {
    const SHIFTS: usize = 4;
    let (gluing, classification) =
        (&interface.gluing, interface.classification.as_ref().expect("the elements are quadratic"));
    let generators = generators(gluing, classification, degree);
    let normals = generators.iter().filter(|g| matches!(g.parameter, Parameter::Omega(_))).count() - 2;
    let others = generators.len() - END_DATA - normals;
    // As in the paper, mu_2 goes to the trace where the edge has all 2d + 1 parameters.
    let oblique = matches!(classification.branch(), Branch::Lemma8 | Branch::Lemma9) && generators.len() <= 2 * degree;
    let with_oblique = (0..SHIFTS).filter(|_| oblique).map(|shift| inner_functionals(others - 1, normals, true, shift));
    // Without the oblique derivative, theta and then omega solve Hermite problems in Chebyshev spaces.
    let candidates = with_oblique.chain([inner_functionals(others, normals, false, 0)]);
    let attempt = |(number, inner): (usize, Vec<Functional>)| {
        let at_end = |end: i64| {
            [Functional::Theta(0, end.into()), Functional::Theta(1, end.into()), Functional::Normal(end.into())]
        };
        let traces = dual_basis(gluing, &generators, &[&at_end(0), &at_end(1), &inner[..]].concat())?;
        Some(EdgeProblem { inner, traces, moved: number > 0 })
    };
    candidates.enumerate().find_map(attempt).expect("the last choice of functionals is unisolvent")
}
