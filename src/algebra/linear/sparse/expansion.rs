//! The p-adic digits of the kernel vectors of a matrix's pivot rows. Nothing here is proved: the caller checks.

use super::{Elimination, Matrix, Sparse};
use crate::algebra::number::{Integer, Prime, Ring};

/// What solves the pivot rows of a matrix modulo a prime.
pub(super) trait Solver: Sync {
    fn prime(&self) -> Prime;
    fn pivot_rows(&self) -> Vec<usize>;
    /// Fills the pivot entries of `x` so that the pivot rows times `x`, plus `offset`, vanish. It may change `offset`.
    fn solve(&self, offset: &mut [u64], x: &mut [u64]);
}

impl Solver for Elimination {
    fn prime(&self) -> Prime {
        self.prime
    }

    fn pivot_rows(&self) -> Vec<usize> {
        self.pivots().map(|(row, _)| row).collect()
    }

    fn solve(&self, offset: &mut [u64], x: &mut [u64]) {
        Elimination::solve(self, offset, x);
    }
}

/// For a matrix of ordinary integers.
pub(super) struct Expansion<'a> {
    matrix: &'a Matrix<'a>,
    solver: &'a dyn Solver,
    pub pivot_rows: Vec<usize>,
    /// The pivot rows, if the sizes of the entries of each add up to less than 2^127. No residual is larger than that
    /// sum, so residuals can then be computed modulo 2^128.
    short_rows: Option<Vec<Sparse<i128>>>,
}

/// The state of one vector's expansion.
pub(super) struct Digits<'a> {
    expansion: &'a Expansion<'a>,
    free: usize,
    /// The digits of the entry at the free column that are still to come.
    rest: Integer,
    /// The pivot rows times the digits so far, divided by the power of the prime.
    residuals: Vec<Integer>,
    offset: Vec<u64>,
}

impl<'a> Expansion<'a> {
    pub fn new(matrix: &'a Matrix<'a>, solver: &'a dyn Solver) -> Self {
        let short = |&row: &usize| {
            let row = &matrix.rows[row];
            let room = u64::from(i128::BITS - 2 - row.len().ilog2());
            row.iter()
                .map(|&(column, value)| Some((column, value.to_i128().filter(|_| value.bits() <= room)?)))
                .collect()
        };
        let pivot_rows = solver.pivot_rows();
        Self { matrix, solver, short_rows: pivot_rows.iter().map(short).collect(), pivot_rows }
    }

    /// The vector with a positive `entry` at one free column, and zero at the others.
    pub fn digits(&self, free: usize, entry: Integer) -> Digits<'_> {
        let (residuals, offset) = (vec![Integer::zero(); self.pivot_rows.len()], vec![0; self.matrix.rows.len()]);
        Digits { expansion: self, free, rest: entry, residuals, offset }
    }
}

impl Digits<'_> {
    pub fn prime(&self) -> Prime {
        self.expansion.solver.prime()
    }

    pub fn next_digit(&mut self) -> Vec<u64> {
        let Expansion { matrix, solver, pivot_rows, short_rows } = self.expansion;
        let (prime, mut digit) = (self.prime(), vec![0; matrix.columns]);
        let (base, inverse) = (Integer::from(prime.value), inverse_modulo_2_128(prime.value.into()));
        digit[self.free] = prime.reduce(&self.rest);
        self.rest = &self.rest / &base;
        pivot_rows.iter().zip(&self.residuals).for_each(|(&row, value)| self.offset[row] = prime.reduce(value));
        solver.solve(&mut self.offset, &mut digit);
        for (k, (&row, residual)) in pivot_rows.iter().zip(&mut self.residuals).enumerate() {
            *residual = if let Some((rows, start)) = short_rows.as_ref().zip(residual.to_i128()) {
                let add =
                    |sum: i128, &(column, a): &(usize, i128)| sum.wrapping_add(a.wrapping_mul(digit[column].into()));
                rows[k].iter().fold(start, add).wrapping_mul(inverse).into()
            } else {
                matrix.rows[row].iter().for_each(|&(column, a)| residual.add_product(a, &digit[column].into()));
                residual.exact_quotient(&base)
            };
        }
        digit
    }
}

/// By Newton's method. An odd number is its own inverse modulo 8, and each step doubles the bits.
fn inverse_modulo_2_128(odd: i128) -> i128 {
    (0..6).fold(odd, |inverse, _| inverse.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(inverse))))
}
