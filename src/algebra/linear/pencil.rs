//! The rank of a sparse matrix over Q[t] at every value of t at once.
//!
//! The matrix is made linear in t, and constant rows and columns are eliminated until a square pencil A + tB with
//! a regular B is left: the staircase form of Van Dooren (1979), here exact. No step divides by a function of t,
//! so the rank drops exactly at the roots of that pencil's determinant.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::dense;
use super::sparse::{self, Sparse};
use crate::algebra::number::{Rational, Ring};
use crate::algebra::polynomial::Polynomial;

/// The parts A and B of one row.
type Row = [Sparse<Rational>; 2];

pub(crate) struct Pencil {
    pub generic_rank: usize,
    core: Vec<Vec<Polynomial>>,
}

fn add_multiple(target: &mut Sparse<Rational>, factor: &Rational, source: &Sparse<Rational>) {
    *target = sparse::collect(std::mem::take(target).into_iter().chain(source.iter().map(|(k, x)| (*k, x * factor))));
}

fn entry(vector: &Sparse<Rational>, column: usize) -> Option<&Rational> {
    vector.binary_search_by_key(&column, |term| term.0).ok().map(|k| &vector[k].1)
}

/// The row with the fewest entries among those for which `eligible` holds, and its entry in `part` whose column is rarest.
fn choose_pivot(rows: &[Row], part: usize, eligible: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
    let row = (0..rows.len())
        .filter(|&k| eligible(k) && !rows[k][part].is_empty())
        .min_by_key(|&k| rows[k][0].len() + rows[k][1].len())?;
    let uses = |&column: &usize| {
        rows.iter()
            .map(|row| {
                usize::from(entry(&row[0], column).is_some()) + 4 * usize::from(entry(&row[1], column).is_some())
            })
            .sum::<usize>()
    };
    Some((row, rows[row][part].iter().map(|term| term.0).min_by_key(uses)?))
}

/// Eliminates constant rows until B has full row rank, and returns how many were pivots.
fn eliminate_constant_rows(rows: &mut Vec<Row>) -> usize {
    let mut pivots = 0;
    loop {
        while let Some((k, column)) = choose_pivot(rows, 0, |k| rows[k][1].is_empty()) {
            let [pivot, _] = rows.swap_remove(k);
            let scale = entry(&pivot, column).map(Rational::negated).unwrap_or_default();
            rows.par_iter_mut().flatten().for_each(|part| {
                entry(part, column).map(|x| x / &scale).iter().for_each(|factor| add_multiple(part, factor, &pivot))
            });
            pivots += 1;
        }
        rows.retain(|row| row.iter().any(|part| !part.is_empty()));
        // Rows whose B parts are dependent combine to constant ones.
        let mut used = vec![false; rows.len()];
        while let Some((k, column)) = choose_pivot(rows, 1, |k| !used[k]) {
            used[k] = true;
            let pivot = rows[k].clone();
            let scale = entry(&pivot[1], column).map(Rational::negated).unwrap_or_default();
            rows.par_iter_mut().zip(&used).filter(|(_, used)| !**used).for_each(|(row, _)| {
                if let Some(factor) = entry(&row[1], column).map(|x| x / &scale) {
                    row.iter_mut().zip(&pivot).for_each(|(part, source)| add_multiple(part, &factor, source));
                }
            });
        }
        if used.iter().all(|&used| used) {
            return pivots;
        }
    }
}

fn transposed(rows: Vec<Row>) -> Vec<Row> {
    let mut columns = BTreeMap::<usize, Row>::new();
    for (k, row) in rows.into_iter().enumerate() {
        for (part, terms) in row.into_iter().enumerate() {
            terms.into_iter().for_each(|(column, x)| columns.entry(column).or_default()[part].push((k, x)));
        }
    }
    columns.into_values().collect()
}

impl Pencil {
    pub fn new(matrix: &[Sparse<Polynomial>]) -> Self {
        // New unknowns stand for t times a column, t^2 times it, and so on, each with a row that says so.
        let mut next = matrix.iter().flatten().map(|term| term.0 + 1).max().unwrap_or(0);
        let (mut times_t, mut links) = (HashMap::new(), Vec::<Row>::new());
        let mut linear = |row: &Sparse<Polynomial>| {
            let mut parts: Row = Default::default();
            for (column, polynomial) in row {
                let mut column = *column;
                for (power, c) in polynomial.coefficients().iter().enumerate() {
                    if power > 1 {
                        column = *times_t.entry(column).or_insert_with(|| {
                            links.push([vec![(next, Rational::from(-1))], vec![(column, Rational::one())]]);
                            next += 1;
                            next - 1
                        });
                    }
                    parts[power.min(1)].push((column, c.clone()));
                }
            }
            parts.map(sparse::collect)
        };
        let mut rows: Vec<Row> = matrix.iter().map(&mut linear).collect();
        let added = links.len();
        rows.extend(links);
        let mut eliminated = 0;
        loop {
            eliminated += eliminate_constant_rows(&mut rows);
            let height = rows.len();
            rows = transposed(rows);
            if rows.len() == height {
                break;
            }
        }
        let dense = |row: &Row| {
            (0..rows.len())
                .map(|k| Polynomial::new(row.iter().map(|part| entry(part, k).cloned().unwrap_or_default()).collect()))
                .collect()
        };
        Self { generic_rank: eliminated + rows.len() - added, core: rows.iter().map(dense).collect() }
    }

    /// The number of values at which the rank drops, counted with their multiplicity over C.
    pub fn size(&self) -> usize {
        self.core.len()
    }

    /// A polynomial whose roots are exactly the values at which the rank drops.
    pub fn determinant(&self) -> Polynomial {
        dense::polynomial_determinant(&self.core)
    }

    pub fn rank_at(&self, value: &Rational) -> usize {
        let mut rows: Vec<Vec<Rational>> =
            self.core.iter().map(|row| row.iter().map(|p| p.evaluate(value)).collect()).collect();
        self.generic_rank + dense::reduce(&mut rows).len() - self.size()
    }
}
