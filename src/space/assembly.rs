//! From the local bases of the elements to the basis of a named space.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Basis, BasisFunction, Coefficients, Derivative, Functional, Interior, Owner, Piece, Splines};
use crate::bernstein::Shape;

/// A degree of freedom as one element sees it: its k-th at a corner, on the side from that corner on, or inside.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    Corner(usize, usize),
    Side(usize, usize),
    Inside(usize),
}

/// A function on an element: its coefficients on each of the element's pieces.
pub(super) type LocalFunction = (Slot, Vec<Option<Arc<Coefficients>>>);

pub(super) struct Assembly<'a> {
    /// How many entries of the jet each vertex has: 3 or 6.
    pub per_vertex: usize,
    pub edge_functionals: Vec<Vec<Functional>>,
    pub interior: &'a dyn Fn(Shape) -> &'a Interior,
    pub local_bases: Vec<Arc<Vec<LocalFunction>>>,
}

impl Assembly<'_> {
    pub fn finish(self, splines: &Splines) -> Basis {
        let mesh = splines.mesh;
        let at_vertex = |vertex: usize| {
            (0..self.per_vertex).map(move |entry| {
                Functional::new(Owner::Vertex(vertex), &mesh.points[vertex], Derivative::Partial(entry))
            })
        };
        let dual = |functional: Functional| BasisFunction {
            label: functional.to_string(),
            is_interior: false,
            pieces: Vec::new(),
            on_edge: None,
            functional: Some(functional),
        };
        let mut functionals: Vec<Functional> = (0..mesh.vertices().len()).flat_map(at_vertex).collect();
        let mut edge_starts = Vec::new();
        for of_edge in self.edge_functionals {
            edge_starts.push(functionals.len());
            functionals.extend(of_edge);
        }
        let mut functions: Vec<BasisFunction> = functionals.into_par_iter().map(dual).collect();
        let on_skeleton = functions.len();
        for (number, (element, local)) in mesh.complex.cells.iter().zip(&self.local_bases).enumerate() {
            let (net, first_inside) = (&mesh.nets()[number], functions.len());
            let interior = (self.interior)(net.shape());
            functions.extend(interior.labels.iter().zip(&interior.points).map(
                |(label, at)| match interior.is_nodal() {
                    true => dual(Functional::new(Owner::Element(number), &net.evaluate(at), Derivative::Partial(0))),
                    false => BasisFunction::new(format!("b({},{}), element {number}", label.0, label.1), Vec::new()),
                },
            ));
            for (slot, pieces) in local.iter() {
                let function = match *slot {
                    Slot::Corner(corner, k) => element.vertices[corner] * self.per_vertex + k,
                    Slot::Side(side, k) => edge_starts[element.edge_after(side)] + k,
                    Slot::Inside(k) => first_inside + k,
                };
                let piece = |(k, on): (usize, &Option<Arc<Coefficients>>)| {
                    Some(Piece { element: number * pieces.len() + k, coefficients: on.clone()? })
                };
                functions[function].pieces.extend(pieces.iter().enumerate().filter_map(piece));
            }
        }
        functions[on_skeleton..].iter_mut().for_each(|function| function.is_interior = true);
        let omitted = if splines.interior { 0 } else { functions.drain(on_skeleton..).count() };
        let notes = vec!["dn is the derivative along the vector in its label: (dF/dv)^perp, not the unit normal. No function is scaled by a length.".into()];
        Basis {
            omitted,
            notes,
            split: splines.split(),
            ..Basis::new(splines.piece_mesh(), Some(splines.space), splines.degree, 1, functions)
        }
    }
}
