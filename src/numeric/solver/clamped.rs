//! Splits a space, exactly, into the functions that vanish on the boundary with their gradient, and a complement.
//!
//! No degree of freedom is fixed by its name. On a straight boundary that would wrongly fix the second normal
//! derivative at a vertex, and on a slanted one that derivative is no single degree of freedom at all.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::conditioning::reduce_by_largest;
use crate::algebra::sparse::{self, Peeling, Sparse};
use crate::algebra::{Field, Rational};
use crate::bernstein::{Shape, Turn};
use crate::space::{Basis, BasisFunction, sorted_set};

pub(super) struct Split<'a> {
    /// Basis functions that are clamped as they are.
    pub inner: Vec<&'a BasisFunction>,
    /// Clamped combinations of the others.
    pub combined: Vec<BasisFunction>,
    pub complement: Vec<&'a BasisFunction>,
}

/// The positions of the two rows of coefficients next to a side.
pub(super) fn next_to(side: Turn, shape: Shape, degree: usize) -> impl Iterator<Item = usize> {
    side.rows_beside(shape, degree, 1).into_iter().map(|place| place.0)
}

/// With `may_give_up`, `None` where clamping ties the whole boundary together, and the numbers grow along it.
pub(super) fn split(basis: &Basis, may_give_up: bool) -> Option<Split<'_>> {
    // The dependencies that are not local, times the machine words of a coefficient.
    const MOST_GLOBAL_WORDS: u64 = 256;
    const WORK_PER_FUNCTION: u64 = 200_000;
    let (mesh, degree) = (basis.mesh(), basis.degree());
    // A function is clamped exactly if its two rows of coefficients next to each boundary edge vanish.
    let mut on_boundary: HashMap<usize, Vec<bool>> = HashMap::new();
    for side in mesh.edges().iter().filter(|edge| !edge.is_interface()).map(|edge| edge.sides[0]) {
        let shape = mesh.shape(side.element);
        let marks = on_boundary.entry(side.element).or_insert_with(|| vec![false; shape.size(degree)]);
        next_to(side.turn, shape, degree).for_each(|position| marks[position] = true);
    }
    let stride = Shape::Quad.size(degree);
    let trace = |function: &BasisFunction| -> Sparse<Rational> {
        let is_marked = |k: usize| on_boundary.get(&(k / stride)).is_some_and(|marks| marks[k % stride]);
        let reaches = function.support().any(|element| on_boundary.contains_key(&element));
        if reaches { function.terms(stride).filter(|term| is_marked(term.0)).collect() } else { Vec::new() }
    };
    let (outer, inner): (Vec<_>, Vec<_>) = basis
        .functions()
        .par_iter()
        .map(|function| (function, trace(function)))
        .partition(|(_, trace)| !trace.is_empty());
    let vectors: Vec<Sparse> = outer.iter().map(|(_, trace)| sparse::primitive(trace)).collect();
    let mut near_vertex = BTreeMap::<usize, Vec<usize>>::new();
    for (k, (function, _)) in outer.iter().enumerate() {
        let corners = function
            .support()
            .filter(|element| on_boundary.contains_key(element))
            .flat_map(|element| mesh.complex.cells[element].vertices.clone());
        sorted_set(corners).into_iter().for_each(|vertex| near_vertex.entry(vertex).or_default().push(k));
    }
    let mut peeling = Peeling::new(&vectors);
    let mut dependencies: Vec<Sparse> = peeling
        .round(&near_vertex.into_values().collect::<Vec<_>>(), |_| true, &())
        .into_iter()
        .map(|found| found.1)
        .collect();
    let words = outer.iter().flat_map(|(_, trace)| trace).map(|term| term.1.height() / 64 + 1).max().unwrap_or(0);
    if may_give_up && peeling.most_dependencies() as u64 * words > MOST_GLOBAL_WORDS {
        return None;
    }
    dependencies.extend(peeling.finish(&()));

    // The weights are taken of the functions scaled to a largest coefficient of 1, so that they can be compared.
    let sizes: Vec<Rational> = outer.par_iter().map(|(function, _)| function.largest_coefficient()).collect();
    let weight = |(k, x): (usize, crate::algebra::Integer)| {
        (k, Rational::from_integer(x * &vectors[k][0].1) / &outer[k].1[0].1 * &sizes[k])
    };
    let reduced = reduce_by_largest(
        dependencies.into_iter().map(|dependency| dependency.into_iter().map(weight).collect()).collect(),
        |_, _| true,
        if may_give_up { WORK_PER_FUNCTION * outer.len() as u64 } else { u64::MAX },
    )?;
    let combine = |(_, weights): &(usize, Sparse<Rational>)| {
        basis.sum(weights.iter().map(|(k, weight)| (outer[*k].0, weight.over(&sizes[*k]))))
    };
    let replaced = sorted_set(reduced.iter().map(|row| row.0));
    Some(Split {
        inner: inner.into_iter().map(|(function, _)| function).collect(),
        combined: reduced.par_iter().map(combine).collect(),
        complement: outer
            .iter()
            .enumerate()
            .filter(|(k, _)| replaced.binary_search(k).is_err())
            .map(|(_, (function, _))| *function)
            .collect(),
    })
}
