//! Small dense matrices, as lists of rows.

use rayon::prelude::*;

use crate::algebra::NumberField;
use crate::algebra::number::{Field, Integer, Prime, Rational, Residue, Ring, count, make_primitive};
use crate::algebra::polynomial::Polynomial;
use crate::workers::checkpoint;

pub(crate) fn unit<R: Ring>(length: usize, position: usize) -> Vec<R> {
    (0..length).map(|k| R::from_i64(i64::from(k == position))).collect()
}

pub(crate) fn transposed<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows.first().map_or(0, Vec::len)).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

/// The sum of the first rows times these weights.
pub(crate) fn combination<R: Ring>(weights: &[R], rows: &[Vec<R>]) -> Vec<R> {
    let mut sum = vec![R::zero(); rows.first().map_or(0, Vec::len)];
    for (weight, row) in weights.iter().zip(rows).filter(|(weight, _)| !weight.is_zero()) {
        sum.iter_mut().zip(row).for_each(|(s, x)| s.add_product(weight, x));
    }
    sum
}

/// Brings the rows to reduced echelon form, and returns the pivot column of each nonzero row.
pub(crate) fn reduce<F: Field>(rows: &mut [Vec<F>]) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let weight = |k: &usize| rows[*k].iter().filter(|x| !x.is_zero()).count();
        let Some(found) = (rank..rows.len()).filter(|&k| !rows[k][column].is_zero()).min_by_key(weight) else {
            continue;
        };
        rows.swap(rank, found);
        let scale = F::one().over(&rows[rank][column]);
        let pivot: Vec<F> = std::mem::take(&mut rows[rank]).iter().map(|x| x.times(&scale)).collect();
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|x| !x.is_zero())) {
            let factor = row[column].negated();
            row.iter_mut().zip(&pivot).skip(column).for_each(|(x, p)| x.add_product(&factor, p));
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    pivots
}

/// Clears each pivot's column in the rows below it or, if `fully`, in all others. Returns the pivot column of each
/// nonzero row. The rows stay integers, and short by losing their content.
pub(crate) fn reduce_integers(rows: &mut [Vec<Integer>], fully: bool) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let weight = |k: &usize| rows[*k][column..].iter().map(Integer::bits).sum::<u64>();
        let Some(found) = (rank..rows.len()).filter(|&k| !rows[k][column].is_zero()).min_by_key(weight) else {
            continue;
        };
        rows.swap(rank, found);
        let pivot = std::mem::take(&mut rows[rank]);
        let others = &mut rows[if fully { 0 } else { rank }..];
        for row in others.iter_mut().filter(|row| row.get(column).is_some_and(|x| !x.is_zero())) {
            checkpoint();
            let ratio = Rational::from_integers(-&row[column], pivot[column].clone());
            let (factor, scale) = (ratio.numerator(), ratio.denominator());
            for (x, p) in row.iter_mut().zip(&pivot).filter(|(x, p)| !x.is_zero() || !p.is_zero()) {
                *x *= scale;
                x.add_product(&factor, p);
            }
            make_primitive(row);
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    pivots
}

/// The inverse; `None` unless the matrix is square and regular.
pub(crate) fn inverse<F: Field>(mut rows: Vec<Vec<F>>) -> Option<Vec<Vec<F>>> {
    let n = rows.len();
    for (k, row) in rows.iter_mut().enumerate() {
        if row.len() != n {
            return None;
        }
        row.extend(unit(n, k));
    }
    let regular = reduce(&mut rows).into_iter().eq(0..n);
    regular.then(|| rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

fn determinant(mut rows: Vec<Vec<Rational>>) -> Rational {
    let mut product = Rational::one();
    while let Some(last) = rows.len().checked_sub(1) {
        let Some(found) = rows.iter().rposition(|row| !row[last].is_zero()) else { return Rational::zero() };
        let pivot = rows.swap_remove(found);
        product = if found == last { product } else { -product } * &pivot[last];
        for row in &mut rows {
            let factor = -(&row[last] / &pivot[last]);
            row.iter_mut().zip(&pivot[..last]).for_each(|(x, p)| x.add_product(&factor, p));
        }
    }
    product
}

/// The determinant of a matrix of polynomials, interpolated from its values.
pub(crate) fn polynomial_determinant(rows: &[Vec<Polynomial>]) -> Polynomial {
    let degree: usize = rows.iter().filter_map(|row| row.iter().filter_map(Polynomial::degree).max()).sum();
    let value =
        |t: usize| determinant(rows.iter().map(|row| row.iter().map(|p| p.evaluate(&count(t))).collect()).collect());
    let values: Vec<Rational> = (0..=degree).into_par_iter().map(value).collect();
    let (mut interpolant, mut vanishing) = (Polynomial::zero(), Polynomial::one());
    for (k, value) in values.iter().enumerate() {
        let t: Rational = count(k);
        interpolant = &interpolant + vanishing.scaled(&((value - interpolant.evaluate(&t)) / vanishing.evaluate(&t)));
        vanishing = vanishing * Polynomial::new(vec![-t, Rational::one()]);
    }
    interpolant
}

/// The resultant, up to its sign, of two polynomials of these degrees in the outer variable.
pub(crate) fn resultant(both: [Polynomial<Polynomial>; 2], degrees: [usize; 2]) -> Polynomial {
    let row = |l: usize, shift: usize| {
        (0..degrees[0] + degrees[1]).map(|power| both[l].shifted(shift).coefficient(power)).collect()
    };
    polynomial_determinant(
        &[0, 1].into_iter().flat_map(|l| (0..degrees[1 - l]).map(move |shift| row(l, shift))).collect::<Vec<_>>(),
    )
}

/// The rank over Q of an integer matrix.
///
/// A rank r modulo a prime is a lower bound. If it is at most r modulo primes whose product exceeds
/// Hadamard's bound on the minors of order r + 1, those minors are zero, which proves the other side.
pub(crate) fn integer_rank(rows: &[Vec<Integer>]) -> usize {
    let field = NumberField::of(rows.iter().flatten());
    if !field.is_rational() {
        // An irrational minor may vanish modulo primes far beyond its size.
        let sparse = rows.iter().map(|row| super::sparse::collect(row.iter().cloned().enumerate()));
        return super::sparse::rank(vec![sparse.collect()], &[], &());
    }
    let (columns, mut primes) = (rows.first().map_or(0, Vec::len), Prime::all_for(field));
    let mut rank = rank_modulo(rows, columns, primes.next_prime());
    if rank == rows.len().min(columns) {
        return rank;
    }
    let spread = u64::from(columns.ilog2() / 2 + 1);
    let longest = |row: &Vec<Integer>| row.iter().map(Integer::bits).max().unwrap_or(0);
    let mut norm_bits: Vec<u64> = rows.iter().map(longest).filter(|&bits| bits > 0).map(|bits| bits + spread).collect();
    norm_bits.sort_unstable_by(|a, b| b.cmp(a));
    let mut covered_bits = Prime::GUARANTEED_BITS;
    while rank < norm_bits.len().min(columns) && covered_bits < norm_bits[..=rank].iter().sum::<u64>() {
        rank = rank.max(rank_modulo(rows, columns, primes.next_prime()));
        covered_bits += Prime::GUARANTEED_BITS;
    }
    rank
}

fn rank_modulo(rows: &[Vec<Integer>], columns: usize, prime: Prime) -> usize {
    let mut entries = Vec::with_capacity(rows.len() * columns);
    rows.iter().for_each(|row| entries.extend(row.iter().map(|x| prime.reduce(x))));
    rank_of_residues(&mut entries, columns, prime)
}

/// The rank modulo [`Prime::FIRST`], which is a lower bound on that over Q.
pub(crate) fn residue_rank(rows: &[Vec<Residue>]) -> usize {
    let columns = rows.first().map_or(0, Vec::len);
    let mut entries = Vec::with_capacity(rows.len() * columns);
    rows.iter().for_each(|row| entries.extend(row.iter().map(|x| x.0)));
    rank_of_residues(&mut entries, columns, Prime::FIRST)
}

#[inline]
fn rank_of_residues(entries: &mut [u64], columns: usize, prime: Prime) -> usize {
    let (mut rest, mut rank) = (entries, 0);
    while let Some((pivot, below)) = rest.split_at_mut_checked(columns.max(1)) {
        checkpoint();
        if let Some(column) = pivot.iter().position(|&x| x != 0) {
            rank += 1;
            // Cross-multiplying avoids the inverse, which costs more than a short row.
            for row in below.chunks_exact_mut(columns).filter(|row| row[column] != 0) {
                let factor = prime.negate(row[column]);
                for (x, &p) in row.iter_mut().zip(pivot.iter()).filter(|(x, p)| **x != 0 || **p != 0) {
                    *x = prime.combine([*x, pivot[column]], [p, factor]);
                }
            }
        }
        rest = below;
    }
    rank
}
