//! Where a second side of a pair closes, so that its topology changes and the paper's count no longer applies.

use super::Family;
use super::loci::components;
use super::system::System;
use crate::algebra::Ring;
use crate::algebra::multivariate::Multivariate;
use crate::bernstein::Turn;
use crate::complex::Side;

/// Where the equations hold, two more sides are one parameterized curve.
#[derive(Clone, Debug)]
pub(crate) struct Closing {
    /// The words after "where".
    pub words: String,
    pub equations: Vec<Multivariate>,
}

/// `regular` holds what no regular pair makes zero.
pub(super) fn closings(family: &Family, interface: usize, regular: &System) -> Vec<Closing> {
    let (mesh, shared) = (&family.mesh, &family.mesh.edges()[interface].sides);
    let others = |side: Side| {
        let shape = mesh.shape(side.element);
        let turns = Turn::sides(shape).iter().filter(move |turn| turn.number(shape) != side.turn.number(shape));
        turns.map(move |&turn| Side { turn, ..side })
    };
    let is_mirror = |side: Side| side.turn.is_mirror(mesh.shape(side.element));
    let ends =
        |side: Side| [side.turn.from, side.turn.to].map(|corner| mesh.complex.cells[side.element].vertices[corner]);
    let curve = |side: Side| family.nets[side.element].turned(side.turn).across(0);
    let mut found = Vec::new();
    for (first, second) in others(shared[0]).flat_map(|first| others(shared[1]).map(move |second| (first, second))) {
        // In the other direction the elements would lie on one side of the curve.
        let agrees = (is_mirror(first) == is_mirror(second)) == (is_mirror(shared[0]) == is_mirror(shared[1]));
        let second = Side { turn: if agrees { second.turn } else { second.turn.reversed() }, ..second };
        // Two corners of less than 180 degrees do not fill the turn around an end of the interface.
        if ends(first).into_iter().zip(ends(second)).any(|(a, b)| a == b) {
            continue;
        }
        let (curve, other) = (curve(first), curve(second));
        let gaps = curve.iter().zip(&other).flat_map(|(x, y)| x.minus(y).coefficients().to_vec());
        let chord = curve.iter().map(|x| x.evaluate(&Multivariate::one()).minus(&x.coefficient(0)));
        let length = chord.fold(Multivariate::zero(), |sum, x| sum.plus(&x.times(&x)));
        let [a, b] = [first, second]
            .map(|side| format!("{} of element {}", side.turn.describe(mesh.shape(side.element)), side.element));
        let parts =
            components(regular.with_equations(gaps).with_nonzero(&length)).into_iter().filter(|part| !part.is_empty());
        found.extend(parts.map(|part| Closing {
            words: format!("a second side closes (the {a} meets the {b})"),
            equations: part.equations,
        }));
    }
    found
}
