//! Exact kernel vectors from one elimination modulo a prime, by p-adic lifting (Dixon, 1982).

use malachite_base::num::arithmetic::traits::{AddMulAssign, FloorSqrt};
use malachite_nz::natural::Natural;
use malachite_q::Rational as Fraction;
use rayon::prelude::*;

use super::{Elimination, Matrix, Sparse};
use crate::algebra::integer::Long;
use crate::algebra::{Integer, Ring};
use crate::progress::Progress;

/// For each of these free columns, the kernel vector that is positive there and zero at the other free columns.
/// Each is checked against every row in integer arithmetic. `None` means that the prime was unlucky.
pub(super) fn lift(
    matrix: &Matrix,
    elimination: &Elimination,
    free_columns: &[usize],
    progress: &dyn Progress,
) -> Option<Vec<Sparse>> {
    free_columns.par_iter().map(|&free| lift_one(matrix, elimination, free).inspect(|_| progress.advance(1))).collect()
}

fn lift_one(matrix: &Matrix, elimination: &Elimination, free: usize) -> Option<Sparse> {
    let prime = elimination.prime;
    let (base, signed_base) = (Natural::from(prime.value), Integer::from(prime.value));
    let mut modulus = Natural::from(1u32);
    let mut expansion = vec![Natural::from(0u32); matrix.columns];
    // The pivot rows times the expansion so far, divided by the modulus.
    let mut residual = vec![Integer::zero(); matrix.rows.len()];
    let (mut offset, mut digit) = (vec![0; matrix.rows.len()], vec![0; matrix.columns]);
    digit[free] = 1;
    let (mut digits, mut next_attempt) = (0, 1);
    loop {
        elimination.pivots().for_each(|(row, _)| offset[row] = prime.reduce(&residual[row]));
        elimination.solve(&mut offset, &mut digit);
        for (row, _) in elimination.pivots() {
            for &(column, value) in matrix.rows[row].iter().filter(|term| digit[term.0] != 0) {
                residual[row].add_product(value, &Integer::from(digit[column]));
            }
            residual[row] = residual[row].exact_quotient(&signed_base);
        }
        for (sum, digit) in expansion.iter_mut().zip(&mut digit).filter(|(_, digit)| **digit != 0) {
            sum.add_mul_assign(&modulus, Natural::from(std::mem::take(digit)));
        }
        modulus *= &base;
        digits += 1;
        if digits < next_attempt {
            continue;
        }
        next_attempt = digits + 1 + digits / 6;
        let Some(vector) = reconstruct(&expansion, &modulus) else { continue };
        let vanishes = |row: &Sparse<&Integer>| {
            let mut sum = Integer::zero();
            row.iter()
                .filter(|term| !vector[term.0].is_zero())
                .for_each(|&(column, value)| sum.add_product(value, &vector[column]));
            sum.is_zero()
        };
        if matrix.rows.iter().all(vanishes) {
            return Some(super::collect(vector.into_iter().enumerate()));
        }
        // The pivot rows have one solution. If this is it, another row is independent of them over Q.
        if elimination.pivots().all(|(row, _)| vanishes(&matrix.rows[row])) {
            return None;
        }
    }
}

/// Short integers that are a common multiple of these residues, if there are any.
fn reconstruct(residues: &[Natural], modulus: &Natural) -> Option<Vec<Integer>> {
    // With this margin a residue that is still noise is almost never taken for a fraction.
    const MARGIN_BITS: u32 = 8;
    let bound = modulus.floor_sqrt() >> MARGIN_BITS;
    let mut denominator = Natural::from(1u32);
    let mut numerators: Vec<Integer> = Vec::with_capacity(residues.len());
    for residue in residues {
        let scaled = residue * &denominator % modulus;
        if scaled <= bound {
            numerators.push(scaled.into());
            continue;
        }
        let complement = modulus - &scaled;
        if complement <= bound {
            numerators.push(-Integer::from(complement));
            continue;
        }
        let fraction = Fraction::reconstruct_with_bounds_ref(&scaled, modulus, &bound, &bound)?;
        denominator *= fraction.denominator_ref();
        if denominator > bound {
            return None;
        }
        let factor = Integer::from(fraction.to_denominator());
        numerators.iter_mut().for_each(|earlier| *earlier *= &factor);
        numerators.push(Long::from_sign_and_abs_ref(fraction >= 0u32, fraction.numerator_ref()).into());
    }
    Some(numerators)
}
