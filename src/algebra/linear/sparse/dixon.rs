//! Exact kernel vectors from one elimination modulo a prime, by p-adic lifting (Dixon, 1982).

use rayon::prelude::*;

use super::expansion::{Digits, Expansion, Solver};
use super::reconstruction::Modulus;
use super::scalars::Restriction;
use super::{Elimination, Matrix, Sparse};
use crate::algebra::number::{Integer, Ring, make_primitive};
use crate::progress::Progress;
use crate::workers::checkpoint;

/// For each of these free columns, the primitive kernel vector that is positive there and zero at the other free
/// columns. Each is checked against every row in integer arithmetic. `None` means that the prime was unlucky.
pub(super) fn lift(
    matrix: &Matrix,
    elimination: &Elimination,
    free_columns: &[usize],
    progress: &dyn Progress,
) -> Option<Vec<Sparse>> {
    if free_columns.is_empty() {
        return Some(Vec::new());
    }
    let Some(restriction) = Restriction::unless_rational(matrix, elimination.prime) else {
        return lift_integers(matrix, elimination, free_columns, progress);
    };
    let (solver, free_columns) = (restriction.solver(matrix, elimination)?, free_columns.iter());
    let free_columns: Vec<usize> = free_columns.map(|&free| restriction.column(free)).collect();
    let kernel = lift_integers(&restriction.matrix(), &*solver, &free_columns, progress)?;
    Some(kernel.iter().map(|coordinates| restriction.vector(coordinates)).collect())
}

fn lift_integers(
    matrix: &Matrix,
    solver: &dyn Solver,
    free_columns: &[usize],
    progress: &dyn Progress,
) -> Option<Vec<Sparse>> {
    let expansion = Expansion::new(matrix, solver);
    // The vectors tend to share their denominator. Times that they are integers, which take half as many digits as
    // fractions and no long products to recover.
    let next = |denominator: &mut Integer, &free: &usize| {
        let mut vector = lift_one(matrix, &expansion, free, denominator)?;
        make_primitive(&mut vector);
        denominator.clone_from(&vector[free]);
        progress.advance(1);
        Some(super::collect(vector.into_iter().enumerate()))
    };
    // Each run of vectors pays once for finding the denominator.
    let run = free_columns.len().div_ceil(2 * rayon::current_num_threads()).clamp(8, 64);
    free_columns.par_iter().with_min_len(run).map_init(Integer::one, next).collect()
}

fn lift_one(matrix: &Matrix, expansion: &Expansion, free: usize, multiple: &Integer) -> Option<Vec<Integer>> {
    // With fewer digits, trying the whole vector costs no more than trying the probe.
    const FEW: usize = 4;
    let mut attempts = Attempts::new(expansion, free, multiple);
    loop {
        let modulus = attempts.advance();
        if attempts.found.len() > FEW && attempts.probed_bits(&modulus).is_none() {
            continue;
        }
        let entries =
            (0..matrix.columns).map(|column| modulus.number(attempts.found.iter().map(|all| all[column].into())));
        let Some(vector) = modulus.short_multiple(entries).filter(|vector| vector[free].sign().is_gt()) else {
            continue;
        };
        let vanishes = |row: &Sparse<&Integer>| {
            checkpoint();
            let mut sum = Integer::zero();
            row.iter().for_each(|&(column, value)| sum.add_product(value, &vector[column]));
            sum.is_zero()
        };
        if matrix.rows.iter().all(vanishes) {
            return Some(vector);
        }
        // The pivot rows have one solution. If this is it, another row is independent of them over Q.
        if expansion.pivot_rows.iter().all(|&row| vanishes(&matrix.rows[row])) {
            return None;
        }
    }
}

/// About how many bits the entries of a kernel vector have, or `None` as soon as they are known to exceed `most`.
pub(super) fn length(matrix: &Matrix, elimination: &Elimination, free: usize, most: u64) -> Option<u64> {
    let Some(restriction) = Restriction::unless_rational(matrix, elimination.prime) else {
        return length_of_integers(&Expansion::new(matrix, elimination), free, most);
    };
    // An unlucky prime gives no estimate, and then nothing is refused.
    let Some(solver) = restriction.solver(matrix, elimination) else { return Some(0) };
    let (integers, degree) = (restriction.matrix(), restriction.degree() as u64);
    let length = length_of_integers(&Expansion::new(&integers, &*solver), restriction.column(free), most / degree)?;
    Some(length * degree)
}

fn length_of_integers(expansion: &Expansion, free: usize, most: u64) -> Option<u64> {
    let one = Integer::one();
    let mut attempts = Attempts::new(expansion, free, &one);
    loop {
        attempts.found.clear();
        let modulus = attempts.advance();
        match attempts.probed_bits(&modulus) {
            None if modulus.denominator_bits() <= most => {}
            bits => return bits,
        }
    }
}

/// The digits of a vector, in stretches of growing length.
struct Attempts<'a> {
    digits: Digits<'a>,
    /// The vector's entry at its free column.
    multiple: &'a Integer,
    found: Vec<Vec<u64>>,
    /// The sum of each digit's entries with some weights. Once that is a fraction, the vector almost surely is too.
    probe: Vec<Integer>,
}

impl<'a> Attempts<'a> {
    fn new(expansion: &'a Expansion, free: usize, multiple: &'a Integer) -> Self {
        Self { digits: expansion.digits(free, multiple.clone()), multiple, found: Vec::new(), probe: Vec::new() }
    }

    fn advance(&mut self) -> Modulus {
        let known = self.multiple.bits() as usize / 62;
        let beyond = self.probe.len().saturating_sub(known);
        while self.probe.len() <= known + beyond + beyond / 6 {
            let digit = self.digits.next_digit();
            let weighted = digit.iter().zip((1..=1021).cycle()).map(|(&x, weight)| i128::from(x) * weight);
            self.probe.push(weighted.sum::<i128>().into());
            self.found.push(digit);
        }
        Modulus::new(self.digits.prime(), self.probe.len(), self.multiple)
    }

    fn probed_bits(&self, modulus: &Modulus) -> Option<u64> {
        let probe = modulus.number(self.probe.iter().cloned());
        modulus.short_multiple([Integer::one(), probe].into_iter())?.iter().map(Integer::bits).max()
    }
}
