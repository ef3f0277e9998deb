//! Exact changes of basis that make a space fit for floats.
//!
//! Peeling picks its pivots modulo a prime, blind to their size, so its functions can be close to dependent.
//! Exact elimination that pivots on the largest entry spans the same space and keeps them apart.

use std::collections::HashMap;

use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Rational, Ring};
use crate::bernstein::Shape;
use crate::space::{Basis, BasisFunction, Piece};

/// Reduces each row by those earlier ones for which `may_reduce(earlier, row)` holds, and scales its largest entry,
/// the pivot, to 1. Returns the rows with their pivots. They must be independent.
/// `None` once the work exceeds the budget, whose unit is about one product of machine words in a gcd.
pub(super) fn reduce_by_largest(
    rows: Vec<Sparse<Rational>>,
    may_reduce: impl Fn(usize, usize) -> bool,
    mut budget: u64,
) -> Option<Vec<(usize, Sparse<Rational>)>> {
    let mut reduced: Vec<(usize, Sparse<Rational>)> = Vec::new();
    let mut rows_of: HashMap<usize, Vec<usize>> = HashMap::new();
    for (number, mut row) in rows.into_iter().enumerate() {
        let mut from = 0;
        loop {
            let reducers =
                row.iter().flat_map(|(k, x)| rows_of.get(k).into_iter().flatten().map(move |&earlier| (earlier, x)));
            let Some((earlier, x)) =
                reducers.filter(|found| found.0 >= from && may_reduce(found.0, number)).min_by_key(|found| found.0)
            else {
                break;
            };
            crate::workers::checkpoint();
            let (factor, words) = (x.negated(), x.height() / 64 + 1);
            budget = budget.checked_sub(reduced[earlier].1.len() as u64 * words * (words + 10))?;
            row = sparse::collect(row.into_iter().chain(reduced[earlier].1.iter().map(|(k, x)| (*k, x * &factor))));
            from = earlier + 1;
        }
        let (pivot, largest) = row.iter().max_by_key(|term| term.1.abs()).cloned().expect("the rows are independent");
        rows_of.entry(pivot).or_default().push(number);
        reduced.push((pivot, row.into_iter().map(|(k, x)| (k, x / &largest)).collect()));
    }
    Some(reduced)
}

/// A better conditioned basis of the same space. No function's support grows.
pub(super) fn reconditioned(basis: &Basis, budget: u64) -> Option<Basis> {
    let (functions, stride) = (basis.functions(), Shape::Quad.size(basis.degree()));
    let rows = functions.iter().map(|function| function.terms(stride).collect()).collect();
    let is_within = |earlier: usize, later: usize| {
        functions[earlier].support().all(|element| functions[later].piece(element).is_some())
    };
    let piece = |terms: &[(usize, Rational)]| {
        let mut values = vec![Rational::zero(); stride];
        terms.iter().for_each(|(k, x)| values[k % stride] = x.clone());
        Piece::new(terms[0].0 / stride, &values)
    };
    let function = |(_, row): &(usize, Sparse<Rational>)| {
        BasisFunction::new(String::new(), row.chunk_by(|a, b| a.0 / stride == b.0 / stride).filter_map(piece).collect())
    };
    let reduced = reduce_by_largest(rows, is_within, budget)?;
    let functions = reduced.iter().map(function).collect();
    Some(Basis {
        regularity: basis.regularity,
        ..Basis::new(basis.mesh().clone(), basis.space, basis.degree(), basis.smoothness(), functions)
    })
}
