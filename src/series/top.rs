//! The conditions that keep the degrees of the first piece down. They bind the top coefficients of the second, by a
//! matrix over Q[d].

use std::collections::BTreeMap;

use super::transfer::divisor;
use crate::algebra::sparse::{self, Sparse};
use crate::algebra::{Integer, Pencil, Polynomial, Rational};
use crate::bernstein::{EdgeOperator, Shape, Term};

pub(super) struct Top {
    /// w: how many of the top coefficients of each row are bound.
    pub width: usize,
    /// The rank over Q(d).
    pub rank: usize,
    /// Each whole d at which the rank is less, and by how much.
    pub drops: BTreeMap<Rational, usize>,
}

impl Top {
    pub fn new(conditions: &[EdgeOperator<Integer>], shapes: [Shape; 2]) -> Self {
        let rows: Vec<_> = conditions.iter().map(|condition| rows(condition, shapes, conditions.len())).collect();
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        if width == 0 {
            return Self { width, rank: 0, drops: BTreeMap::new() };
        }
        let pencil = Pencil::new(&rows.concat());
        let whole_roots = pencil.determinant().rational_roots().into_iter().filter(Rational::is_integer);
        let drops = whole_roots.map(|root| (root.clone(), pencil.generic_rank - pencil.rank_at(&root))).collect();
        Self { width, rank: pencil.generic_rank, drops }
    }
}

/// Row x is the coefficient in `T_k g_1` of the power x + 1 above the highest that `q_k g_0k` can have. Column
/// `i * orders + j` is the i-th coefficient from the top of `g_1j`.
fn rows(condition: &EdgeOperator<Integer>, shapes: [Shape; 2], orders: usize) -> Vec<Sparse<Polynomial>> {
    // The degree of a term's row, less d.
    let offset = |term: &Term<Integer>| -((term.across * (1 - shapes[term.patch].sigma())) as i64);
    let allowed = divisor(condition).deg() + offset(&condition.terms[0]);
    let mut rows: Vec<Vec<(usize, Polynomial)>> = Vec::new();
    for term in &condition.terms[1..] {
        for (power, c) in term.weight.coefficients().iter().enumerate() {
            let excess = (power as i64 + offset(term) - term.along as i64 - allowed).max(0) as usize;
            rows.resize_with(rows.len().max(excess), Vec::new);
            for i in 0..excess {
                let binomial = Polynomial::from_integers(&[offset(term) - i as i64, 1]).choose(term.along);
                rows[excess - 1 - i]
                    .push((i * orders + term.across, binomial.scaled(&Rational::from_integer(c.clone()))));
            }
        }
    }
    rows.into_iter().map(sparse::collect).collect()
}
