//! The conditions of an edge, solved for the rows of its first element.
//!
//! With `g_lk` the coefficient of `u^k` in piece l, condition k is `q_k g_0k + T_k g_1 = 0`, where `T_k` is a
//! differential operator with polynomial coefficients. On the boundary it is `g_0k = 0`.

use std::collections::BTreeMap;

use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Polynomial, Ring};
use crate::bernstein::{EdgeOperator, Term, Turn};
use crate::element::Reparameterization;
use crate::mesh::Mesh;

/// The conditions of the orders 0 to `order`, in the parameters that start at one end of the edge. Each begins with
/// the term `q_k g_0k`. A surface is charted at that end, so the chart may degenerate anywhere but there.
pub(super) fn conditions(mesh: &Mesh, edge: usize, end: usize, order: usize) -> Vec<EdgeOperator<Integer>> {
    if !mesh.edges()[edge].is_interface() {
        let vanishing = |across| vec![Term { patch: 0, across, along: 0, weight: Polynomial::one() }];
        return (0..=order).map(|across| EdgeOperator { terms: vanishing(across) }).collect();
    }
    let mut pair = mesh.pair(edge);
    if end == 1 {
        pair.nets = pair.nets.map(|net| net.turned(Turn::sides(net.shape())[0].reversed()));
    }
    Reparameterization::new(&pair.with_integers(), order).defects.into_iter().map(collected).collect()
}

/// The same with like terms added up, that of the first piece in front, and the other zero ones left out.
fn collected(operator: EdgeOperator<Integer>) -> EdgeOperator<Integer> {
    let mut weights = BTreeMap::new();
    for Term { patch, across, along, weight } in operator.terms {
        let sum = weights.entry((patch, across, along)).or_insert_with(Polynomial::zero);
        *sum = &*sum + weight;
    }
    let terms = weights.into_iter().map(|((patch, across, along), weight)| Term { patch, across, along, weight });
    EdgeOperator { terms: terms.filter(|term| term.patch == 0 || !term.weight.is_zero()).collect() }
}

pub(super) fn in_lowest_terms(operator: EdgeOperator<Integer>) -> EdgeOperator<Integer> {
    if divisor(&operator).is_constant() { operator } else { operator.in_lowest_terms() }
}

/// `q_k`.
pub(super) fn divisor(condition: &EdgeOperator<Integer>) -> &Polynomial<Integer> {
    &condition.terms[0].weight
}

/// The matrix of a condition in powers of v: row n is the coefficient of `v^n` in its image. `columns` lists, for a
/// term's piece and row, the numbers of the coefficients of `1, v, v^2, ...`.
pub(super) fn power_rows<Columns: Iterator<Item = usize>>(
    condition: &EdgeOperator<Integer>,
    columns: impl Fn(usize, usize) -> Columns,
) -> Vec<Sparse> {
    let mut rows: Vec<Vec<(usize, Integer)>> = Vec::new();
    for term in &condition.terms {
        let mut binomial = Integer::one();
        for (lowest, column) in columns(term.patch, term.across).skip(term.along).enumerate() {
            let weight = term.weight.coefficients();
            rows.resize_with(rows.len().max(lowest + weight.len()), Vec::new);
            rows[lowest..].iter_mut().zip(weight).for_each(|(row, c)| row.push((column, c * &binomial)));
            binomial = binomial * Integer::from(lowest + term.along + 1) / Integer::from(lowest + 1);
        }
    }
    rows.into_iter().map(sparse::collect).collect()
}
